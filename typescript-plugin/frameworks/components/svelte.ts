import type ts from 'typescript'
import type { Generated } from './embedding.js'

// What is used of Svelte's language tools, of which svelte-check and the language server are made.

export interface Position {
  line: number
  character: number
}

interface Text {
  positionAt(offset: number): Position
  offsetAt(position: Position): number
}

/**
 * The snapshot of a file that Svelte's tools give TypeScript. A position with no counterpart has
 * line -1.
 */
export interface SvelteSnapshot extends Text, ts.IScriptSnapshot {
  /** The component. A plain file has none. */
  parent?: Text & { getText(): string }
  scriptKind: ts.ScriptKind
  isSvelte5Plus?: boolean
  getOriginalPosition(position: Position): Position
  getGeneratedPosition(position: Position): Position
}

/** In the order of TypeScript's `ScriptKind`, which counts from 1. */
const EXTENSIONS = ['.js', '.jsx', '.ts', '.tsx']

export const snapshotIn = (host: ts.LanguageServiceHost, file: string) =>
  host.getScriptSnapshot(file) as SvelteSnapshot | undefined

export function generatedBySvelte(host: ts.LanguageServiceHost, id: string): Generated | undefined {
  const snapshot = id.endsWith('.svelte') ? snapshotIn(host, id) : undefined
  if (!snapshot?.parent) return undefined
  const { parent } = snapshot
  const offsetIn = (text: Text, at: Position) => (at.line < 0 ? undefined : text.offsetAt(at))
  return {
    id,
    source: parent.getText(),
    extension: EXTENSIONS[snapshot.scriptKind - 1] ?? '.ts',
    isOld: snapshot.isSvelte5Plus === false,
    toSource: (offset) =>
      offsetIn(parent, snapshot.getOriginalPosition(snapshot.positionAt(offset))),
    toGenerated: (offset) =>
      offsetIn(snapshot, snapshot.getGeneratedPosition(parent.positionAt(offset))),
  }
}
