// VS Code runs tsserver and the extension's commands on the Node that it embeds.
import { spawnSync } from 'node:child_process'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { CLI, projectOn, sources } from '../native/support.js'
import { ROOT } from '../support/run.js'
import { toolchain } from '../toolchains/index.js'
import { startServer } from '../types/tsserver.js'
import { HAS_EDITOR_NODE, installEditorNode } from './editor-node.ts'

const runEditorNode = (cwd: string, ...args: string[]) =>
  spawnSync(installEditorNode(), args, { cwd, encoding: 'utf8' })

test.runIf(HAS_EDITOR_NODE)('the plugin types operators in tsserver on Node 24', async () => {
  const directory = await projectOn('6', sources({}, 'v / v'))
  expect(runEditorNode(directory, '--version').stdout).toMatch(/^v24\./)
  const server = startServer((await toolchain('6')).paths.tsserver, directory)
  await server.open('src/main.ts')
  expect(await server.errors('src/main.ts')).toMatchObject([{ code: 2365, start: { line: 5 } }])
  const { displayString } = await server.at('quickinfo', 'src/main.ts', 'v |+ v')
  expect(displayString).toContain('other: Vec')
})

test.runIf(HAS_EDITOR_NODE)("the extension's commands run on Node 24", async () => {
  const directory = await projectOn('7.1', {
    ...sources(),
    'formula.config.json': '{ "optimize": "types" }',
    'src/graph.ts': `import { createGraph } from 'unplugin-formula/graph'
export const order = createGraph<{ price: number }>().define('net', ({ price }) => price * 2)`,
  })
  const compiled = runEditorNode(directory, CLI, 'show', '--', 'src/main.ts')
  expect(compiled.status, compiled.stderr).toBe(0)
  expect(compiled.stdout).toContain('Symbol.for(')
  const graph = runEditorNode(directory, CLI, 'graph', '--format', 'json', '--', 'src/graph.ts')
  expect(graph.status, graph.stderr).toBe(0)
  expect(graph.stdout).toContain('"net"')
})

test('the code that an editor loads uses no language built-in newer than ES2025', () => {
  const tsc = join(ROOT, 'node_modules/typescript-7/bin/tsc')
  const config = join(import.meta.dirname, 'tsconfig.editor.json')
  const result = spawnSync(process.execPath, [tsc, '-p', config], { encoding: 'utf8' })
  expect(result).toMatchObject({ status: 0, stdout: '' })
})
