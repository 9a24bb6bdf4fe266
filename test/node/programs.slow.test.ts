import { describe, expect, test } from 'vitest'
import { attempt, expectProgram, fixture, run } from '../hosts/support.js'
import { packedProject } from '../support/pack.js'
import { MARK } from '../support/run.js'
import { ADDS, entry, nodeProject, REGISTER, tsconfig } from './support.js'

const LOOSE = tsconfig(entry({ equality: 'loose' }))

describe('/register', () => {
  const command = (file) => [process.execPath, ...REGISTER, file]

  test('runs the shared program, with no other package installed', () => {
    const folder = packedProject({ ...fixture('program'), ...LOOSE })
    expectProgram(JSON.parse(run(folder, ...command('main.ts'))))
  })

  test.for(['main.js', 'main.cts', 'main.ts'])('runs CommonJS from %s', (main) => {
    const folder = nodeProject({
      'package.json': '{}',
      [main]: `${MARK}const v = ${ADDS}
        const files = ['./a.js', './b.cts', './c', './d.mjs', './e.json']
        console.log(v + v, require.main === module, ...files.map((file) => require(file).twice?.(v)))`,
      'a.js': `${MARK}exports.twice = (v) => v + v`,
      'b.cts': `${MARK}import { twice as next } from './a.js'; export const twice = (v: any) => next(v)`,
      'c.ts': `${MARK}namespace N { export const f = (v: any) => v + v }; export const twice = N.f`,
      'd.mjs': `${MARK}export const twice = (v) => v + v`,
      'e.json': '{}',
    })
    expect(run(folder, ...command(main))).toBe('added true added added added added undefined')
  })

  test('resolves imports as TypeScript does, and lowers decorators', () => {
    const folder = nodeProject({
      ...tsconfig({ paths: { '@/*': ['./lib/*'] }, jsx: 'preserve' }),
      'main.ts': `${MARK}import { v } from './lib/v.js'
        import { v as w } from './lib'
        import { view } from '@/view'
        const same = (value: unknown) => value
        @same class Sum { value = v + w }
        console.log(new Sum().value, view.type)`,
      'lib/v.ts': `export const v = ${ADDS}`,
      'lib/index.ts': "export * from './v'",
      'node_modules/react/jsx-runtime.js': 'exports.jsx = (type) => ({ type })',
      'node_modules/react/package.json': '{ "exports": { "./jsx-runtime": "./jsx-runtime.js" } }',
      'lib/view.tsx': 'export const view = <b />',
    })
    expect(run(folder, ...command('main.ts'))).toBe('added b')
  })

  test('lowers all that Node lacks with the packaged esbuild', () => {
    const folder = packedProject({
      'package.json': '{ "type": "module" }',
      'main.ts': `${MARK}import { legacy } from './old/legacy.cjs'
        interface Adds { [Symbol.for('+')](other: Adds): string; [Symbol
          .for('é')]?: 1 }
        const v = ${ADDS} as { [Symbol.for('+')]: () => string }
        enum Size { Small = 1, Large }
        namespace Counter { export let count = 0; count++ }
        const named = (_: unknown, { name }: ClassAccessorDecoratorContext) => ({ get: () => name })
        class Box { @named accessor lid: unknown; constructor(public size: Size) {} }
        { using held = { [Symbol.dispose]: () => Counter.count++ } }
        const box = new Box(Size.Large)
        console.log(v + v, box.size, box.lid, Counter.count, ...legacy)
        console.log(/main.ts:(\\d+)/.exec(new Error().stack!)![1])`,
      'old/tsconfig.json': JSON.stringify({
        compilerOptions: { experimentalDecorators: true, jsx: 'react', jsxFactory: 'h' },
      }),
      'old/legacy.cts': `import view = require('./view')
        export const legacy = [view.default]
        class A { @((_: unknown, key: string) => void legacy.push(key)) field = 1 }`,
      'old/view.tsx': 'const h = (tag: string) => tag; export default <b />',
    })
    const lastLine = MARK.split('\n').length + 11
    expect(run(folder, ...command('main.ts'))).toBe(`added 2 lid 2 b field\n${lastLine}`)
  })

  test.for(['main.cjs', 'main.mjs'])('maps a stack trace in %s', (main) => {
    const folder = nodeProject({
      [main]: `${MARK}\nconst v = { [Symbol.for('+')]() { throw new Error('no') } }\n;[v].map((w) => w + v)`,
    })
    expect(attempt(folder, ...command(main)).output).toContain(`${main}:3:19`)
  })

  test('gives a worker the options of the main script', () => {
    const folder = nodeProject({
      'app/tsconfig.json': tsconfig({
        plugins: [
          { name: 'unplugin-formula/typescript-plugin' },
          {
            transform: 'unplugin-formula/typescript-plugin/transformer',
            transformProgram: true,
            equality: 'loose',
          },
        ],
      })['tsconfig.json'],
      'app/main.js': `import { Worker } from 'node:worker_threads'
          new Worker(new URL('worker.js', import.meta.url))`,
      'app/worker.js': `${MARK}console.log({ [Symbol.for('==')]: () => true } == 1)`,
    })
    expect(run(folder, ...command('app/main.js'))).toBe('true')
  })

  test('stops at a mistake, and shows its place', () => {
    const { status, output } = attempt(nodeProject(fixture('program')), ...command('broken.ts'))
    expect(output).toContain('broken.ts:3:23')
    expect(status).toBe(1)
  })
})
