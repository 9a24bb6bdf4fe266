import type ts from 'typescript'
import {
  diagnostic,
  NOWHERE,
  type Diagnostic,
} from '../../../src/compiler/diagnostics/diagnostic.js'
import type { Generated } from '../components/embedding.js'
import { generatedByVolar, type Language } from '../components/volar.js'

// The private state that the tsserver plugins of Vue and Svelte keep on a project. Either may be
// loaded after ours.

interface SvelteSnapshot {
  getOriginalText(): string
  /** These give -1 for an offset that has no counterpart. */
  getOriginalOffset(offset: number): number
  getGeneratedOffset(offset: number): number
}

export const vueLanguageOf = (project: ts.server.Project) =>
  (project as { __vue__?: { language: Language } }).__vue__?.language

export function svelteSnapshotsOf({ projectService }: ts.server.Project) {
  const key = Object.getOwnPropertySymbols(projectService).find(
    ({ description }) => description === 'sveltePluginPatchSymbol',
  )
  return key && (Reflect.get(projectService, key) as Map<string, SvelteSnapshot>)
}

/**
 * The virtual code that either plugin made of a component. `text` is what tsserver's program has
 * for the file.
 */
export function generatedInEditor(
  project: ts.server.Project,
  id: string,
  text: string,
): Generated | undefined {
  if (/\.(?:[cm]?[jt]sx?|json)$/.test(id)) return undefined
  const snapshot = svelteSnapshotsOf(project)?.get(project.projectService.toCanonicalFileName(id))
  const language = vueLanguageOf(project)
  if (!snapshot) return language && generatedByVolar(language, id, text)
  const found = (offset: number) => (offset < 0 ? undefined : offset)
  return {
    id,
    source: snapshot.getOriginalText(),
    extension: '.ts',
    toSource: (offset) => found(snapshot.getOriginalOffset(offset)),
    toGenerated: (offset) => found(snapshot.getGeneratedOffset(offset)),
  }
}

const PLUGINS = { '.vue': '@vue/typescript-plugin', '.svelte': 'typescript-svelte-plugin' }

/**
 * A warning for each plugin that has put components in the program, when none of them can be traced
 * back to its source. That happens if the plugin's private state has moved or changed its form.
 */
export function changedPlugins(project: ts.server.Project, program: ts.Program): Diagnostic[] {
  const isTraced = ({ fileName, text }: ts.SourceFile) => {
    try {
      const generated = generatedInEditor(project, fileName, text)
      generated?.toSource(0)
      return generated !== undefined
    } catch {
      return false
    }
  }
  return Object.entries(PLUGINS).flatMap(([ending, tool]) => {
    const components = program.getSourceFiles().filter(({ fileName }) => fileName.endsWith(ending))
    if (components.length === 0 || components.some(isTraced)) return []
    const effect = `operators in ${ending} files may have wrong types in the editor`
    return diagnostic('tool-changed', NOWHERE, { tool, effect })
  })
}
