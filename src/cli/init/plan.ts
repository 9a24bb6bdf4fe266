import { createRequire } from 'node:module'
import { wrongUse } from '../exit.js'
import { Unsafe } from './edit/values.js'
import { objectIn, InitProject, type Recipe } from './project.js'
import { astro } from './recipes/astro.js'
import { babel } from './recipes/babel.js'
import { bundlers } from './recipes/bundlers.js'
import { editor } from './recipes/editor.js'
import { esbuild } from './recipes/esbuild.js'
import { eslint } from './recipes/eslint.js'
import { jest } from './recipes/jest.js'
import { metro } from './recipes/metro.js'
import { nest } from './recipes/nest.js'
import { next } from './recipes/next.js'
import { node } from './recipes/node.js'
import { nuxt } from './recipes/nuxt.js'
import { options, typedBuilds } from './recipes/options.js'
import { presets } from './recipes/presets.js'
import { starter } from './recipes/starter.js'
import { svelte } from './recipes/svelte.js'
import { tsNode } from './recipes/ts-node.js'
import { tsc } from './recipes/tsc.js'
import { tsconfig } from './recipes/tsconfig.js'
import { tsdown } from './recipes/tsdown.js'
import { tsup } from './recipes/tsup.js'
import { typescript } from './recipes/typescript.js'
import { unsupported } from './recipes/unsupported.js'
import { vite } from './recipes/vite.js'
import { webpack } from './recipes/webpack.js'
import { workspaces } from './recipes/workspaces.js'
import { versionOf } from './versions.js'

/** The recipes, in order. Each stage relies on what the earlier ones found, such as `hosts`. */
const STAGES: Recipe[][] = [
  [options, tsc, svelte],
  [nest, next, nuxt, astro, vite, webpack, bundlers, esbuild, tsdown, tsup, metro, unsupported],
  [babel, tsNode, node],
  [starter, jest, eslint],
  [typescript, typedBuilds, tsconfig, editor, workspaces, presets],
]

/** Works out every change, and writes nothing. */
export function plan(root: string): InitProject {
  const project = new InitProject(root)
  if (!project.files.exists('package.json')) {
    const hasScripts = project.files.list().some((name) => name.endsWith('.js'))
    project.create('package.json', { private: true, ...(!hasScripts && { type: 'module' }) })
  }
  try {
    objectIn(project.files.read('package.json')!)
  } catch (error) {
    if (!(error instanceof Unsafe)) throw error
    throw wrongUse('init-manifest', { cause: error.message })
  }
  // Angular is not supported. A partial set-up would make the types accept operators that its build
  // leaves native.
  if (project.files.exists('angular.json') || project.runs('ng').length > 0) {
    project.leave('init-angular', {})
    return project
  }
  const [major = 5, minor] = versionOf(project, 'typescript') ?? []
  if (major < 5) {
    project.leave('init-old-typescript', { version: `${major}.${minor}` })
    return project
  }
  const { name, version } = createRequire(import.meta.url)('unplugin-formula/package.json')
  if (!project.reaches(name)) project.depend(name, `^${version}`, 'dependencies')
  for (const recipe of STAGES.flat()) recipe(project)
  return project
}
