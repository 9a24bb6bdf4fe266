import type ts from 'typescript'
import { operatorDefinition, operatorInfo, operatorReferences, toDefinition } from './operators.js'
import { restore } from './restore.js'
import { cursorAt, isInKey, type Features, type View } from './view.js'

type AtPosition = (fileName: string, position: number, ...rest: any[]) => unknown
type Positional = {
  [Name in keyof ts.LanguageService]-?: ts.LanguageService[Name] extends AtPosition ? Name : never
}[keyof ts.LanguageService]

/** Asks the projected service about a position, and moves its answer back. */
export function relay<Name extends Positional>(name: Name) {
  return (view: View, fileName: string, position: number, ...rest: unknown[]) => {
    const ask = (service: ts.LanguageService, at: number) =>
      (service[name] as AtPosition)(fileName, at, ...rest) as ReturnType<ts.LanguageService[Name]>
    const isPlain = view.projected === view.plain || isInKey(view, fileName, position)
    if (isPlain) return ask(view.plain, position)
    const answer = ask(view.projected, cursorAt(view, fileName, position))
    return restore(answer, fileName, view.projections)!
  }
}

export const navigation: Features = {
  getQuickInfoAtPosition: (view, fileName, position, ...rest) =>
    operatorInfo(view, fileName, position) ??
    relay('getQuickInfoAtPosition')(view, fileName, position, ...rest),
  getDefinitionAndBoundSpan: (view, ...place) =>
    operatorDefinition(view, ...place) ?? relay('getDefinitionAndBoundSpan')(view, ...place),
  getDefinitionAtPosition(view, fileName, position, ...rest: unknown[]) {
    // With further arguments, tsserver asks from where to search other projects for references.
    if (rest.length > 0 && isInKey(view, fileName, position)) {
      const here = { start: position, end: position }
      return [toDefinition(view, '', { file: fileName, name: here, whole: here })]
    }
    return (
      operatorDefinition(view, fileName, position)?.definitions ??
      relay('getDefinitionAtPosition')(view, fileName, position, ...rest)
    )
  },
  findReferences: (view, fileName, position) =>
    operatorReferences(view, fileName, position) ??
    relay('findReferences')(view, fileName, position),
  getReferencesAtPosition: (view, fileName, position) =>
    operatorReferences(view, fileName, position)?.[0]!.references ??
    relay('getReferencesAtPosition')(view, fileName, position),
  getTypeDefinitionAtPosition: relay('getTypeDefinitionAtPosition'),
  getImplementationAtPosition: relay('getImplementationAtPosition'),
  getDocumentHighlights: relay('getDocumentHighlights'),
  getRenameInfo: (view, ...all) =>
    relay('getRenameInfo')(view, ...all) ?? view.plain.getRenameInfo(...all),
  findRenameLocations: relay('findRenameLocations'),
  prepareCallHierarchy: relay('prepareCallHierarchy'),
  provideCallHierarchyIncomingCalls(view, fileName, position) {
    const calls = view.projected.provideCallHierarchyIncomingCalls(
      fileName,
      cursorAt(view, fileName, position),
    )
    // These spans lie in the caller's file.
    return calls.flatMap((call) => restore(call, call.from.file, view.projections) ?? [])
  },
  provideCallHierarchyOutgoingCalls: (view, ...all) =>
    relay('provideCallHierarchyOutgoingCalls')(view, ...all).filter(
      ({ fromSpans }) => fromSpans.length > 0,
    ),
}
