import { execFileSync } from 'node:child_process'
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { install } from '../../scripts/install.ts'
import { programPath, timeModule } from '../measure.ts'
import { vectorProgram } from '../programs/vectors.mjs'

const PEERS = fileURLToPath(new URL('../peers', import.meta.url))
const TSCONFIG = { compilerOptions: { target: 'es2022', module: 'preserve', types: [] } }

/** tsover rewrites by type, so it needs its program typed. */
const mandelbrot = (style) => ({
  'main.ts':
    (style === 'tsover' ? "'use tsover'\n" : '') +
    readFileSync(programPath('mandelbrot.js'), 'utf8')
      .replace('(cx, cy, limit)', '(cx: number, cy: number, limit: number)')
      .replace('render(view)', 'render(view: Record<string, number>)'),
})

/** Writes a project, and gives the function that builds it. */
function projectIn(folder, style, program) {
  install(PEERS)
  const cwd = join(folder, style)
  mkdirSync(cwd)
  symlinkSync(join(PEERS, 'node_modules'), join(cwd, 'node_modules'), 'junction')
  const files = { ...program(style), 'tsconfig.json': JSON.stringify(TSCONFIG) }
  if (style === 'operators') files['main.ts'] = `'use operator overloading'\n${files['main.ts']}`
  for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text)
  return () => {
    execFileSync(process.execPath, [join(PEERS, 'build.mjs'), style], { cwd })
    return join(cwd, 'out.mjs')
  }
}

const timeRun = (build) => timeModule(build())
const timeBuild = (build) => () => {
  const start = performance.now()
  build()
  return { value: performance.now() - start }
}

const againstTsover = (name, program, measure) => ({
  name: `against tsover: ${name}`,
  variants: (folder) => ({
    ours: measure(projectIn(folder, 'operators', program)),
    tsover: measure(projectIn(folder, 'tsover', program)),
  }),
})

export default [
  againstTsover('six vector classes', vectorProgram, timeRun),
  againstTsover('Mandelbrot', mandelbrot, timeRun),
  againstTsover('esbuild build', vectorProgram, timeBuild),
]
