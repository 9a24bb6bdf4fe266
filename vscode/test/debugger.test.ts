// VS Code's own debugger, on a program under /register.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { setTimeout as wait } from 'node:timers/promises'
import { beforeAll, expect, test } from 'vitest'
import { installPacked, packedProject } from '../../test/support/pack.js'
import { installEditor, openEditor } from './code-server.js'

const HOOK = ['--import', 'unplugin-formula/register']
const FILES = {
  'package.json': '{ "type": "module" }',
  'idle.ts': `'use operator overloading'
import { url } from 'node:inspector'
console.log(url())
process.stdin.once('data', () => import('./main.ts').then(() => process.exit()))`,
  'main.ts': `'use operator overloading'
import { createGraph, tabulate } from 'unplugin-formula/graph'
export const order = createGraph<{ price: number }>()
  .define('total', (_, { net }) => {
    return net + 1
  })
  .define('net', ({ price }) => price * 2)
order.get('total', { price: 1 })
order.get('total', { price: 2 }, {})
tabulate(order, 'total', { price: [3] })
`,
}

/** Gives the line and the value of `net` at each stop. */
async function debug({ vscode, file }, config) {
  const stops = []
  const place = new vscode.Location(file('main.ts'), new vscode.Position(4, 0))
  vscode.debug.removeBreakpoints(vscode.debug.breakpoints)
  vscode.debug.addBreakpoints([new vscode.SourceBreakpoint(place)])
  const tracker = vscode.debug.registerDebugAdapterTrackerFactory('*', {
    createDebugAdapterTracker: (session) => ({
      async onDidSendMessage({ event, body }) {
        if (event !== 'stopped') return
        const [frame] = (await session.customRequest('stackTrace', body)).stackFrames
        const { scopes } = await session.customRequest('scopes', { frameId: frame.id })
        const { variables } = await session.customRequest('variables', scopes[0])
        stops.push(`${frame.line}: ${variables.find(({ name }) => name === 'net')?.value}`)
        await session.customRequest('continue', body)
      },
    }),
  })
  const ended = new Promise((resolve) =>
    vscode.debug.onDidTerminateDebugSession((session) => session.parentSession || resolve(stops)),
  )
  const [folder] = vscode.workspace.workspaceFolders
  await vscode.debug.startDebugging(folder, { type: 'node', name: 'Formulas', ...config })
  return ended.finally(() => tracker.dispose())
}

beforeAll(() => {
  installEditor()
  installPacked()
})

test('a breakpoint in a node stops on every call, launched or attached', async () => {
  const cwd = packedProject(FILES)
  const editor = await openEditor(cwd)
  const stops = ['5: 2', '5: 4', '5: 6']
  const launch = { runtimeExecutable: process.execPath, runtimeArgs: HOOK, program: 'main.ts', cwd }
  expect(await editor.run(debug, { request: 'launch', ...launch })).toEqual(stops)

  const child = spawn(process.execPath, ['--inspect=127.0.0.1:0', ...HOOK, 'idle.ts'], { cwd })
  const exit = once(child, 'exit')
  const [address] = await once(child.stdout, 'data')
  const port = Number(new URL(String(address)).port)
  const attached = editor.run(debug, { request: 'attach', address: '127.0.0.1', port })
  await wait(15_000)
  child.stdin.end('go')
  expect([await exit, await attached]).toEqual([[0, null], stops])
})
