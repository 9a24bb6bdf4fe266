import type { Recipe } from '../project.js'
import { REGISTER } from '../steps.js'

const NODE_TYPES_RANGE = '^26.6.13'

const compilerOptions = {
  target: 'esnext',
  module: 'preserve',
  moduleDetection: 'force',
  types: ['node'],
  allowImportingTsExtensions: true,
  strict: true,
  skipLibCheck: true,
  noEmit: true,
}

/**
 * For a project with no build tool or runner: adds what Node needs to run and check its sources.
 */
export const starter: Recipe = (project) => {
  const { files, hosts } = project
  if (hosts.size > 0 || project.workspaceRoot === project.root) return
  const sources = ['', 'src/']
    .flatMap((folder) => files.list(folder || '.').map((name) => folder + name))
    .filter((name) => /\.[cm]?[jt]sx?$/.test(name) && !/\.(?:config|d)\.|^\./.test(name))
  const isTyped = sources.length === 0 || sources.some((name) => /\.[cm]?tsx?$/.test(name))
  const isBare = project.scripts.every(([, script]) => /no test specified/.test(script))
  if (isTyped && isBare && !files.exists('tsconfig.json') && !files.exists('jsconfig.json')) {
    project.create('tsconfig.json', { compilerOptions })
    if (!project.reaches('@types/node')) project.depend('@types/node', NODE_TYPES_RANGE)
  }

  const main = sources.find((name) => /^(?:src\/)?(?:main|index)\.\w+$/.test(name))
  const command = `node ${REGISTER} ${main ?? (isTyped ? 'main.ts' : 'main.js')}`
  if (isBare && (main || sources.length === 0)) project.setScript('start', command)
  else project.tell(`No bundler was found. To run a file without one: ${command}`)
}
