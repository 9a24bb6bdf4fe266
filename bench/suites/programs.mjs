// Whole programs, each against its twin that calls methods, built by the esbuild plugin.
import { cpSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { build } from 'esbuild'
import formula from 'unplugin-formula/esbuild'
import { programPath, timeFirstCall, timeModule } from '../measure.ts'
import { PROGRAMS } from '../programs/whole/index.mjs'

/** What `formula init` writes where types serve, and where they do not. */
const TYPED = { strict: 'always', optimize: 'types' }
const DISPATCHED = { strict: 'always' }

/** The files that give a program's class its operators. */
function setUpOf({ preset, name, file, keys }, byOverload) {
  if (preset) return { 'set-up.ts': `import 'unplugin-formula/presets/${preset}'` }
  const entries = Object.entries(keys)
  const each = (write) => entries.map(([key, method]) => write(key, method)).join('\n')
  const table = each(
    (key, method) => `'${key}': (a, b) => a.${method}(${key === 'minus' ? '' : 'b'}),`,
  )
  const methods = byOverload
    ? `import { overload } from 'unplugin-formula/operators'\noverload(${name}, { ${table} })`
    : each((key, method) => `${name}.prototype[Symbol.for('${key}')] = ${name}.prototype.${method}`)
  const members = each((key, method) => `[Symbol.for('${key}')]: ${name}['${method}']`)
  return {
    'set-up.ts': `import { ${name} } from './${file}'\n${methods}`,
    'keys.d.ts': `import './${file}'\ndeclare module './${file}' { interface ${name} { ${members} } }`,
  }
}

/** Makes a project of a program, and gives a function that builds one of its two styles. */
function projectOf(program, folder, options, byOverload) {
  cpSync(programPath('whole'), folder, { recursive: true })
  const compilerOptions = { checkJs: true, module: 'preserve', strict: true, types: [] }
  const files = {
    ...setUpOf(PROGRAMS[program], byOverload),
    'tsconfig.json': JSON.stringify({ compilerOptions, include: ['*.ts', program] }),
    'operators.ts': `import './set-up.js'\nexport { run } from './${program}/operators.js'`,
    'methods.ts': `export { run } from './${program}/methods.js'`,
  }
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text)
  return async (entry, outfile, flags) => {
    const plugins = [formula(options)]
    await build({
      absWorkingDir: folder,
      entryPoints: [entry],
      outfile,
      plugins,
      format: 'esm',
      bundle: true,
      // This package's `sideEffects` would drop the set-up.
      ignoreAnnotations: true,
      ...flags,
    })
    return join(folder, outfile)
  }
}

const bothStyles = async (variant) => ({
  operators: await variant('operators'),
  methods: await variant('methods'),
})

const timeCalls = (file) => timeModule(file, 350)

const timed = (program, title, options, { measure = timeCalls, byOverload, ...row }) => ({
  name: `${program}, ${title}`,
  // From one process to the next, the engine may inline otherwise and a time may double.
  rounds: 7,
  // The ODE solver's method calls take from 5 to 48 ms.
  noise: program === 'ode' ? 5 : 1.5,
  ...row,
  variants(folder) {
    const bundle = projectOf(program, folder, options, byOverload)
    return bothStyles(async (style) => measure(await bundle(`${style}.ts`, `${style}.mjs`)))
  },
})

/** Of the file that holds the formulas, with its helpers and without what it imports. */
const sized = (program, title, options, mean) => ({
  name: `${program}, ${title}, minified size`,
  unit: 'B',
  rounds: 1,
  mean,
  variants(folder) {
    const bundle = projectOf(program, folder, options)
    const flags = { minify: true, external: ['three', 'decimal.js', './*', '../*'] }
    return bothStyles(async (style) => {
      const file = await bundle(`./${program}/${style}`, `${style}.mjs`, flags)
      return () => ({ value: readFileSync(file).length })
    })
  },
})

export default Object.entries(PROGRAMS).flatMap(([program, { preset }]) => {
  const isThree = preset === 'three'
  const mean = (title, ofThree, ofOthers) => ({
    name: `${title}, ${isThree ? 'three.js' : 'own classes and decimals'}`,
    limit: isThree ? ofThree : ofOthers,
  })
  const byOverload = { byOverload: true, limit: 1.2 }
  return [
    timed(program, 'running typed', TYPED, {
      limit: isThree && 1.1,
      mean: mean('typed', 0.85, 1.05),
    }),
    timed(program, 'running dispatched', DISPATCHED, {
      mean: mean('dispatched', 2.5, 1.5),
    }),
    timed(
      program,
      'running for size',
      { ...DISPATCHED, optimize: 'size' },
      { rounds: 2, mean: mean('for size') },
    ),
    ...(preset ? [] : [timed(program, 'dispatched through overload', DISPATCHED, byOverload)]),
    timed(program, 'first call', DISPATCHED, { measure: timeFirstCall, limit: 1.3 }),
    sized(program, 'typed', TYPED, mean('typed size', 2, 1.2)),
    sized(program, 'dispatched', DISPATCHED, mean('dispatched size')),
    sized(program, 'for size', { ...DISPATCHED, optimize: 'size' }, mean('size for size')),
  ]
})
