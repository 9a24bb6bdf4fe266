import { join } from 'node:path'
import type { InitProject, Recipe } from '../project.js'
import { isCheck } from '../steps.js'
import { RANGES, versionOf } from '../versions.js'
import { SETTINGS } from './editor.js'

/** `formula check` reads components through these. */
const COMPONENT_TOOLS = [
  { tool: 'vue-tsc', range: '^3.4.6', users: ['vue', 'nuxt'] },
  { tool: 'svelte-check', range: '^4.8.2', users: ['svelte'] },
  { tool: '@astrojs/check', range: '^0.9.12', users: ['astro'] },
]
const CLASSIC_USERS = [
  'typescript-eslint',
  '@typescript-eslint/parser',
  'eslint-config-next',
  'eslint-config-expo',
  'ts-node',
  'ts-patch',
  'typedoc',
]

/**
 * Chooses a TypeScript version that our commands and the project's other tools can all use, and
 * adds a check script.
 */
export const typescript: Recipe = (project) => {
  const checks = () => [...project.runs('formula').filter(isCheck), ...project.runs('tspc')]
  if (!project.files.exists('tsconfig.json') && checks().length === 0) return
  // No script is added beside a checker that could not be replaced: the user has been told of that
  // one.
  const others = project.runs('tsc', 'vue-tsc', 'svelte-check', 'tsc-watch')
  if (
    checks().length + others.length + project.checked.size === 0 &&
    !project.scripts.some(([, text]) =>
      /\bformula (?:check|build)\b|cli\.js (?:check|build)\b/.test(text),
    )
  )
    addCheckScript(project)

  for (const { tool, range, users } of COMPONENT_TOOLS) {
    if (!project.has(tool, ...users)) continue
    project.classicUsers.add(tool)
    if (!project.reaches(tool)) project.depend(tool, range)
  }
  for (const name of CLASSIC_USERS) if (project.reaches(name)) project.classicUsers.add(name)
  if (project.reaches('typescript')) chooseVersion(project)
  else addTypeScript(project)
}

function addCheckScript(project: InitProject): void {
  const name = ['typecheck', 'check:types'].find((each) => !project.manifest.scripts?.[each])
  const { hosts } = project
  const generate =
    (hosts.has('Nuxt') && 'nuxt prepare && ') ||
    (hosts.has('Astro') && 'astro sync && ') ||
    (project.has('@sveltejs/kit') && 'svelte-kit sync && ')
  if (name) project.setScript(name, `${generate || ''}formula check`)
}

const describeApiUser = (tool: string) => `${tool} needs the JavaScript API, which 7 does not have`

/** Adds the latest TypeScript, unless a tool or the project's editor needs version 6. */
function addTypeScript(project: InitProject): void {
  const [user] = project.classicUsers
  const [range, reason] = user
    ? [RANGES.classic, describeApiUser(user)]
    : needsEditorPlugin(project)
      ? [RANGES.classic, 'the project has a .vscode directory, and 7 loads no editor plugin']
      : [RANGES.native, 'it is the latest, and no tool in the project needs version 6']
  project.depend('typescript', range)
  project.tell(`TypeScript ${range} is added: ${reason}.`)
}

/**
 * Whether the project is configured for VS Code's built-in server without our extension. Operators
 * then have types only if the project's TypeScript can load the editor plugin.
 */
function needsEditorPlugin(project: InitProject): boolean {
  const resolvePath = (name: string) => join(project.workspaceRoot ?? project.root, name)
  if (project.files.list(resolvePath('.vscode')).length === 0) return false
  const usesNativeServer = project.json(resolvePath(SETTINGS))?.['js/ts.experimental.useTsgo']
  const { recommendations } = project.json(resolvePath('.vscode/extensions.json')) ?? {}
  return !usesNativeServer && ![recommendations].flat().includes('unplugin-formula.formula')
}

function chooseVersion(project: InitProject): void {
  const version = versionOf(project, 'typescript')
  if (!version) return
  const [major, minor] = version
  const [user] = project.classicUsers
  const [range, reason] =
    major >= 7 && user
      ? [RANGES.classic, describeApiUser(user)]
      : major === 7 && minor === 0
        ? [RANGES.native, '7.0 has no API to check operators with']
        : []
  if (!range) return
  const found = version.join('.')
  if (project.rangeOf('typescript')?.startsWith('catalog:')) {
    const values = { file: 'the catalog', cause: `it gives TypeScript ${found}, and ${reason}` }
    return project.leave('init-by-hand', values, `typescript: ${range}`)
  }
  project.depend('typescript', range)
  project.tell(`TypeScript moves from ${found} to ${range}: ${reason}.`)
}
