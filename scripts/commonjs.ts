// Writes dist/cjs/, through which `require` reaches the built entries.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { transformSync } from 'esbuild'
import { parseSync } from 'oxc-parser'
import { entries } from './entries.ts'

const write = (name: string, text: string) => writeFileSync(`dist/cjs/${name}`, `${text}\n`)
const copied = new Set<string>()

/**
 * Copies a built module and the chunks that it imports. `require(esm)` cannot replace the copies:
 * Jest's `require` loads an ES module only under --experimental-vm-modules, and a required preset
 * must extend the CommonJS build of its library.
 */
function copyAsCommonJs(file: string): void {
  if (copied.has(file)) return
  copied.add(file)
  const esm = readFileSync(`dist/${file}`, 'utf8')
  write(file, transformSync(esm, { format: 'cjs', platform: 'node' }).code)
  for (const statement of parseSync(file, esm).program.body) {
    const specifier = 'source' in statement ? statement.source?.value : undefined
    if (specifier?.startsWith('./')) copyAsCommonJs(specifier.slice('./'.length))
  }
}

/** Under Plug'n'Play, `require` cannot follow the imports of an ES module. Jest awaits both of these. */
const LATER_JEST = `{
  createTransformer: async (options) => (await import('../jest.js')).default.createTransformer(options),
  withFormula: (config) => async () => (await import('../jest.js')).withFormula(config)(),
}`

/**
 * Writes a wrapper over `require(esm)`, so that `require` returns the plugin itself, with itself as
 * `default`. Its `export =` declaration must belong to a CommonJS file.
 */
function writePlugin(name: string, types: string): void {
  const exported = `import('${types}', { with: { 'resolution-mode': 'import' } })`
  const options = `declare namespace entry {\n  type Options = ${exported}.Options\n}\n`
  const load = `require('../${name}.js').default`
  write(
    `${name}.js`,
    `const entry = ${name === 'jest' ? `process.versions.pnp ? ${LATER_JEST} : ${load}` : load}\nmodule.exports = entry\nmodule.exports.default = entry`,
  )
  write(
    `${name}.d.ts`,
    `declare const plugin: typeof ${exported}.default\n` +
      `declare const entry: typeof plugin & { default: typeof plugin }\n` +
      `${name === 'index' ? options : ''}export = entry`,
  )
}

mkdirSync('dist/cjs')
write('package.json', '{ "type": "commonjs", "sideEffects": ["./register.js", "./preset-*.js"] }')
for (const entry of entries) {
  const { name, source } = entry
  const types = entry.types.replace('./dist', '..').replace(/\.d\.ts$/, '.js')
  const { staticExports } = parseSync(source, readFileSync(source, 'utf8')).module
  const hasDefault = staticExports
    .flatMap((statement) => statement.entries)
    .some(({ exportName }) => exportName.kind === 'Default' || exportName.name === 'default')
  if (hasDefault && /^src\/(?:hosts|eslint)\//.test(source)) {
    writePlugin(name, types)
    continue
  }
  if (/^src\/(?:runtime|presets|inspect|testing)\//.test(source)) copyAsCommonJs(`${name}.js`)
  else write(`${name}.js`, `module.exports = require('../${name}.js')`)
  // One set of declarations serves both formats, so that their unique symbols are the same.
  const reexport = (what: string) =>
    `// @ts-ignore: the module mode node16 does not know require() of an ES module.\nexport ${what} from '${types}'`
  write(`${name}.d.ts`, ['*', ...(hasDefault ? ['{ default }'] : [])].map(reexport).join('\n'))
}
