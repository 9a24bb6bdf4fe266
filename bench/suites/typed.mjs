// Typed builds of real libraries, with every file marked.
import { spawnSync } from 'node:child_process'
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { realProject } from '../../test/toolchains/index.js'
import { linkWithTypeScript } from '../programs/checks.mjs'

const inRoot = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url))

const BUILD = `import { build } from 'esbuild'
  import formula from 'unplugin-formula/esbuild'
  const plugins = [formula({ strict: 'always', optimize: process.argv[1] })]
  await build({ entryPoints: ['src/index.ts'], outfile: 'out.js', bundle: true, minify: true, format: 'esm', plugins })`

/** Runs Node with nothing cached, and gives the time that it took. */
function timeNode(cwd, args, { mayFail = false } = {}) {
  for (const folder of [cwd, join(cwd, '..')]) {
    rmSync(join(folder, 'node_modules/.cache'), { recursive: true, force: true })
  }
  const start = performance.now()
  const { status, stderr } = spawnSync(process.execPath, args, { cwd, encoding: 'utf8' })
  if (status !== 0 && !(mayFail && status === 1)) throw new Error(stderr)
  return performance.now() - start
}

const timeBuild = (cwd, optimize) => timeNode(cwd, ['--input-type=module', '-e', BUILD, optimize])

/** This package ships its source as one file. */
function noiseProject(folder, marked) {
  const source = readFileSync(inRoot('node_modules/simplex-noise/simplex-noise.ts'), 'utf8')
  mkdirSync(join(folder, 'src'), { recursive: true })
  writeFileSync(
    join(folder, 'src/index.ts'),
    (marked ? "'use operator overloading'\n" : '') + source,
  )
  writeFileSync(join(folder, 'tsconfig.json'), '{ "compilerOptions": { "strict": true } }')
  return folder
}

async function prepare(folder, version) {
  await linkWithTypeScript(folder, version)
  return (name, marked) => {
    const at = join(folder, marked ? 'marked' : 'unmarked')
    return name === 'simplex-noise' ? noiseProject(at, marked) : realProject(name, at, { marked })
  }
}

const size = (name) => ({
  name: `size of ${name}, marked whole, typed`,
  limit: 1,
  unit: 'B',
  rounds: 1,
  async variants(folder) {
    const project = await prepare(folder, '6')
    const variant = async (marked) => {
      const at = await project(name, marked)
      timeBuild(at, 'types')
      return () => ({ value: readFileSync(join(at, 'out.js')).length })
    }
    return { marked: await variant(true), unmarked: await variant(false) }
  },
})

const addedTime = (name, version) => ({
  name: `what types add to a build of ${name}, on TypeScript ${version}`,
  limit: 1,
  rounds: 3,
  async variants(folder) {
    const at = await (await prepare(folder, version))(name, true)
    const check = [inRoot('dist/cli.js'), 'check', '--no-cache']
    return {
      added: () => ({ value: timeBuild(at, 'types') - timeBuild(at, 'speed') }),
      // The options of these projects are strict enough to find errors.
      'formula check': () => ({ value: timeNode(at, check, { mayFail: true }) }),
    }
  },
})

export default [
  ...['simplex-noise', '@math.gl/core'].map(size),
  ...['6', '7.1'].flatMap((version) =>
    ['@math.gl/core', 'zod'].map((name) => addedTime(name, version)),
  ),
]
