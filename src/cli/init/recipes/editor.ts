import type { InitProject, Recipe } from '../project.js'
import { versionOf } from '../versions.js'

export const SETTINGS = '.vscode/settings.json'
/** Svelte's language server loads no plugin, so ours is preloaded into it. */
const SVELTE_FLAGS = 'svelte.language-server.runtime-args'
const SVELTE_HOOK = 'unplugin-formula/typescript-plugin/svelte'

/**
 * Has VS Code use the project's own TypeScript, which is the only way that it loads the project's
 * plugins.
 */
export const editor: Recipe = (project) => {
  // If nothing else changes, init has run before, and the user may have removed these settings on
  // purpose.
  if (project.files.changes.length === 0) return
  const isRoot = project.workspaceRoot === project.root
  if (!project.reaches('typescript') && !(isRoot && project.installed('typescript'))) return
  if ((project.workspaceRoot ?? project.root) !== project.root) {
    return project.tell("For VS Code's settings, run 'formula init' also in the monorepo's root.")
  }
  const present = project.json(SETTINGS) ?? {}
  const hasChosen = Object.keys(present).some((key) => /\.tsdk(?:\.path)?$/.test(key))
  const settings: Record<string, unknown> = hasChosen ? {} : workspaceTypeScript(project)
  const flags = [present[SVELTE_FLAGS] ?? []].flat()
  if (project.has('svelte') && !flags.includes(SVELTE_HOOK)) {
    settings[SVELTE_FLAGS] = [...flags, '--require', SVELTE_HOOK]
  }

  if (Object.keys(settings).length === 0) return
  if (!project.files.exists(SETTINGS)) return project.create(SETTINGS, settings)
  project.edit(SETTINGS, JSON.stringify(settings, null, 2), (config) => {
    for (const [key, value] of Object.entries(settings)) config.set([key], value)
  })
}

function workspaceTypeScript(project: InitProject) {
  const [major = 6] = versionOf(project, 'typescript') ?? []
  if (major >= 7) {
    // TypeScript 6 is not installed beside 7 for the editor: even under an alias, it would take
    // over `tsc`.
    project.tell(
      "TypeScript 7 loads no editor plugin. Install our extension in VS Code, and start 'formula lsp' in other editors.",
    )
    return {}
  }
  project.tell("In VS Code, allow the workspace's TypeScript when it asks.")
  return {
    'js/ts.tsdk.path': 'node_modules/typescript/lib',
    'js/ts.tsdk.promptToUseWorkspaceVersion': true,
  }
}
