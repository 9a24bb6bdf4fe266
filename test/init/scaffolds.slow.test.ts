import { expect, test } from 'vitest'
import { proveLibrary } from './programs.js'
import { FORCE, Scaffold } from './scaffold.js'

test('a marked file, in a folder that holds nothing else', () => {
  const app = new Scaffold('empty').write({ 'main.ts': FORCE }).setUp()
  expect(app.passes('start', 'typecheck')).toBe('3 -20\n')
  app.refuses('typecheck', 'main.ts')
  expect(app.run('node_modules/.bin/tsc', '--version')).toMatch(/^Version 7\.1\./)
})

test.for([
  ['7.1', {}],
  ['6.0', { '.vscode/settings.json': {} }],
])('the starter checks and runs the current language on TypeScript %s', ([version, files]) => {
  const app = new Scaffold(`starter-${version}`).write(files).setUp()
  app.write({
    'main.ts': `${FORCE}
import { basename } from 'node:path'
{
  using resource = { [Symbol.dispose]: () => console.log('disposed') }
  console.log([force + force, force].toSorted((a, b) => a.x - b.x)[0].x)
  console.log(Temporal.PlainDate.from('2027-01-31').add({ months: 1 }).toString())
  console.log(basename(import.meta.filename))
}
`,
  })
  expect(app.run('node_modules/.bin/tsc', '--version')).toContain(`Version ${version}.`)
  expect(app.passes('start', 'typecheck')).toBe('3 -20\n3\n2027-02-28\nmain.ts\ndisposed\n')
  app.refuses('typecheck', 'main.ts', '{ months: 1 }', '{ month: 1 }')
})

test('a library built with tsdown', () => {
  proveLibrary('tsdown', {
    build: 'tsdown',
    devDependencies: { tsdown: '^0.23.9', typescript: '^7.1.2' },
    entry: './dist/index.mjs',
    files: {
      'tsdown.config.ts': `import { defineConfig } from 'tsdown'

export default defineConfig({
  dts: true,
})
`,
    },
  })
})
