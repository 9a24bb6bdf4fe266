import { spawnSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { node, project, ROOT, toJavaScript } from '../support/run.js'

const read = (path) => readFileSync(join(ROOT, path), 'utf8')
const runProgram = (code, ...flags) =>
  node(...flags, join(project({ 'main.js': toJavaScript(code, 'main.ts') }), 'main.js'))

test('stock tsc infers keys, values, listeners and patches', () => {
  const compilerOptions = {
    strict: true,
    module: 'nodenext',
    lib: ['esnext', 'dom'],
    types: [],
    skipLibCheck: true,
    declaration: true,
    rootDir: '.',
    outDir: 'out',
  }
  const folder = project({
    'types.ts': read('test/live/fixtures/types.ts'),
    'tsconfig.json': JSON.stringify({ compilerOptions }),
  })
  const tsc = join(ROOT, 'node_modules/typescript/bin/tsc')
  const { stdout, status } = spawnSync(process.execPath, [tsc, '-p', folder], { encoding: 'utf8' })
  expect({ stdout, status }).toEqual({ stdout: '', status: 0 })
})

test('disposed children and ended subscriptions are released', () => {
  const program = `
    import { createGraph } from 'unplugin-formula/graph'
    import { open } from 'unplugin-formula/live'
    const graph = createGraph().define('a', ({ x }) => x).define('b', ({ y }, { a }) => [a, y], ['a'])
    const live = open(graph, { x: 1 })
    function use(end) {
      const child = live.child({ y: 1 })
      const listeners = [() => {}, () => {}, () => {}]
      const stops = [live.subscribe('a', listeners[0]), live.onPatch(listeners[1]), live.observe('a').subscribe(listeners[2])]
      const refs = [child.get('b'), ...listeners].map((target) => new WeakRef(target))
      if (end) for (const stop of [child.dispose, ...stops]) stop()
      return refs
    }
    const groups = [use(true), use(false)]
    await new Promise((resolve) => setTimeout(resolve))
    gc()
    console.log(groups.map((refs) => refs.filter((ref) => ref.deref()).length).join(), live.get('a'))`
  expect(runProgram(program, '--expose-gc')).toBe('0,4 1')
})
