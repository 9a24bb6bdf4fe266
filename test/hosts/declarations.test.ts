import { join } from 'node:path'
import { expect, onTestFinished, test, vi } from 'vitest'
import { tsupDeclares } from '../../src/hosts/declarations.js'
import formula from '../../src/hosts/index.js'
import { MARK, project, ROOT } from '../support/run.js'
import { attempt, codesIn, MARKED } from './support.js'

test('tsup warns once of its declarations, for all formats', () => {
  const folder = project({
    'package.json': '{ "type": "module" }',
    'index.ts': `${MARK}export const twice = (n: number) => n + n`,
    'tsconfig.json': '{ "compilerOptions": { "ignoreDeprecations": "6.0", "lib": ["es5"] } }',
    'tsup.config.js': `import formula from ${JSON.stringify(join(ROOT, 'dist/esbuild.js'))}
      export default { entry: ['index.ts'], format: ['esm', 'cjs'], dts: true, esbuildPlugins: [formula()] }`,
  })
  const { status, output } = attempt(folder, join(ROOT, 'node_modules/.bin/tsup'))
  expect([status, codesIn(output)], output).toEqual([0, ['declarations-untrue']])
})

test.for([
  ['export default { dts: { resolve: true } }', [], true],
  ['export default { dts: false }', [], false],
  ['export default {\n  // dts: true\n}', [], false],
  ['export default {}', ['--dts'], true],
  ['export default {}', ['--config', 'other.json'], true],
])('tsup with %j and %j writes declarations: %s', ([config, args, expected]) => {
  const folder = project({ 'tsup.config.ts': config, 'other.json': '{ "dts": true }' })
  expect(tsupDeclares(folder, ['node', 'tsup', ...args])).toBe(expected)
})

const PATCHED = {
  'node_modules/typescript/index.js': '/// tsp-module: typescript',
  'tsconfig.json': JSON.stringify({
    compilerOptions: { plugins: [{ transform: 'unplugin-formula/typescript-plugin/transformer' }] },
  }),
}

test.for([
  ['unplugin-dts', 'nothing', ['declarations-untrue']],
  ['rolldown-plugin-dts:generate', 'nothing', ['declarations-untrue']],
  ['rolldown-plugin-dts:generate', 'formula dts', []],
  ['rolldown-plugin-dts:generate', 'ts-patch', []],
  ['rolldown-plugin-dts:dts-input', 'nothing', []],
])('beside the plugin %s, with %s set up, the warnings are %j', async ([name, setUp, codes]) => {
  const folder = project({ 'a.ts': MARKED, ...(setUp === 'ts-patch' && PATCHED) })
  vi.stubEnv('FORMULA_DTS', setUp === 'formula dts' ? '1' : '')
  onTestFinished(() => void vi.unstubAllEnvs())
  const plugin = formula.rolldown()
  const warnings = []
  plugin.buildStart({ cwd: folder, plugins: [{ name }] })
  const context = { warn: ({ message }) => warnings.push(message) }
  await plugin.transform.handler.call(context, MARKED, join(folder, 'a.ts'))
  expect(codesIn(warnings.join())).toEqual(codes)
})
