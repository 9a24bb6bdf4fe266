import { catalogue } from '../../src/compiler/diagnostics/catalogue.js'
import { pitfallDiagnostics } from '../../src/compiler/diagnostics/pitfalls.js'
import { addDirective, addImport, respellDirective, type Fix } from '../../src/compiler/fixes.js'
import type { Types } from '../engines/program.js'
import { pitfallsIn } from '../pitfalls/index.js'
import { treeOf, type Sources } from '../resolver/sources.js'

/** The numbers of our own diagnostics that may have a fix. Editors ask about no others. */
export const FIXABLE: readonly number[] = [
  ...Object.values(pitfallDiagnostics),
  catalogue['directive-misspelt'],
  catalogue['directive-missing'],
  catalogue['object-not-overloaded'],
].map(({ number }) => number)

/**
 * The quick fixes for a diagnostic in an editor. Our code for it is read from the end of its
 * message.
 */
export function fixesFor(
  { start, message }: { start: number; message: string },
  texts: Sources,
  types: () => Types,
  file: string,
): Fix[] {
  const code = /\[([a-z-]+)\]$/.exec(message)?.[1] ?? ''
  const source = texts.sourceOf(file)
  if (code === 'directive-missing') return [addDirective(source)]
  if (code === 'directive-misspelt') return [respellDirective(source, start) ?? []].flat()
  if (!Object.hasOwn(pitfallDiagnostics, code)) {
    const [, preset] =
      /Add import '(unplugin-formula\/presets\/\w+)'\. \[[a-z-]+\]$/.exec(message) ?? []
    return preset ? [addImport(treeOf(texts, file), preset)] : []
  }
  const found = pitfallsIn(texts, types(), file)
  return found.find((one) => one.start === start && one.code === code)?.fixes ?? []
}
