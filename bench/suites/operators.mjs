import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { transformSync } from 'esbuild'
import { transform } from 'unplugin-formula/api'
import { bundle, programPath, sizeOf, timeModule } from '../measure.ts'
import { vectorProgram } from '../programs/vectors.mjs'

const markedAndNot = (entry, mark, measure, options) => async (folder) => ({
  marked: measure(
    await bundle(entry, join(folder, 'marked.mjs'), { compile: true, mark, options }),
  ),
  unmarked: measure(await bundle(entry, join(folder, 'unmarked.mjs'))),
})

const NUMERIC = { name: 'marked numeric code', limit: 1.25 }

const loop = (name, file) => ({
  name: `${name}, marked`,
  limit: 1.1,
  mean: NUMERIC,
  variants: markedAndNot(programPath(file), /./, timeModule),
})

const library = (name, file) => ({
  name: `${name}, marked whole`,
  limit: 1.25,
  mean: NUMERIC,
  variants: markedAndNot(programPath(file), /node_modules/, timeModule),
})

const size = (name, optimize) => ({
  name: `size of ${name}, marked whole, for ${optimize}`,
  limit: optimize === 'size' ? 1.4 : 2,
  unit: 'B',
  rounds: 1,
  variants(folder) {
    const entry = join(folder, 'entry.js')
    writeFileSync(entry, `export * from '${name}'`)
    return markedAndNot(entry, /node_modules/, sizeOf, { optimize })(folder)
  },
})

const vectors = (name, mark, limit) => ({
  name,
  limit,
  async variants(folder) {
    const variant = async (label, compile) => {
      for (const [file, text] of Object.entries(vectorProgram(label))) {
        writeFileSync(join(folder, file), text)
      }
      const outfile = join(folder, `${label}.mjs`)
      return timeModule(await bundle(join(folder, 'main.ts'), outfile, { compile, mark }))
    }
    return { operators: await variant('operators', true), methods: await variant('methods', false) }
  },
})

const oneFormula = {
  name: "size of one formula, with strict: 'always'",
  limit: 1600,
  unit: 'B',
  rounds: 1,
  variants() {
    const source = "'use operator overloading'\nexport const f = (a, b, t) => a + (b - a) * t"
    const { code } = transform(source, 'a.js', { strict: 'always' })
    const value = transformSync(code, { minify: true, format: 'esm' }).code.length
    return { minified: () => ({ value }) }
  },
}

export default [
  oneFormula,
  loop('Mandelbrot', 'mandelbrot.js'),
  loop('n-body', 'n-body.js'),
  library('simplex-noise', 'simplex-noise.js'),
  library('gl-matrix', 'gl-matrix.js'),
  library('big.js', 'big.js'),
  vectors('six vector classes', /main\.ts$/, 1.2),
  vectors('six vector classes, marked as well', /./),
  ...['speed', 'size'].flatMap((optimize) =>
    ['simplex-noise', 'gl-matrix', 'big.js'].map((name) => size(name, optimize)),
  ),
]
