import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { bundle, timeModule } from '../measure.ts'

/** `transform` with its map, on the first 200 kB or so of what `imports` bundle to. */
const transformRow = (name, limit, imports) => ({
  name: `transform of 200 kB, ${name}`,
  limit,
  async variants(folder) {
    const entry = join(folder, 'entry.js')
    writeFileSync(entry, imports)
    const library = await bundle(entry, join(folder, 'library.mjs'))
    const variant = (label, imported, call) => {
      const file = join(folder, `${label}.mjs`)
      const text = `import { readFileSync } from 'node:fs'
        import ${imported}
        const text = readFileSync(${JSON.stringify(library)}, 'utf8')
        const code = "'use operator overloading'\\n" + text.slice(0, text.indexOf('\\nfunction ', 200_000))
        export const run = () => ${call}.length > 0`
      writeFileSync(file, text)
      return timeModule(file, 2000)
    }
    return {
      transform: variant(
        'transform',
        "{ transform } from 'unplugin-formula/api'",
        "transform(code, 'a.js').map.mappings",
      ),
      parseSync: variant(
        'parse',
        "{ parseSync } from 'oxc-parser'",
        "parseSync('a.js', code).program.body",
      ),
    }
  },
})

export default [
  transformRow(
    'arithmetic',
    1.8,
    "export * from 'gl-matrix'; export * from 'simplex-noise'; export * from 'big.js'; export * from 'rxjs'",
  ),
  transformRow('ordinary code', 1.2, "export * from 'zod'"),
]
