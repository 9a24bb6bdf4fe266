import type ts from 'typescript'
import { GENERATED_NAME, KEYS } from '../../../src/compiler/projection/keys.js'
import { isHintShown, tokenStart } from '../../service/cursor.js'
import { relay } from './navigation.js'
import { restore } from './restore.js'
import { cursorAt, isInKey, toProjectedSpan, type Features } from './view.js'

const mentionsHelper = (changes: readonly ts.FileTextChanges[]) =>
  changes.some(({ textChanges }) => textChanges.some(({ newText }) => newText.includes(KEYS)))

export const assistance: Features = {
  getCompletionsAtPosition(view, fileName, position, ...rest) {
    if (isInKey(view, fileName, position)) {
      return view.plain.getCompletionsAtPosition(fileName, position, ...rest)
    }
    const found = view.projected.getCompletionsAtPosition(
      fileName,
      cursorAt(view, fileName, position, true),
      ...rest,
    )
    if (!found) return found
    const move = <Part>(part: Part) => restore(part, fileName, view.projections)
    const entries = found.entries
      .filter(({ name }) => !GENERATED_NAME.test(name))
      .map((entry) => (entry.replacementSpan || entry.insertText ? move(entry)! : entry))
    return { ...found, entries, optionalReplacementSpan: move(found.optionalReplacementSpan) }
  },
  getCompletionEntryDetails: relay('getCompletionEntryDetails'),

  getSignatureHelpItems(view, fileName, position, options) {
    if (isInKey(view, fileName, position)) {
      return view.plain.getSignatureHelpItems(fileName, position, options)
    }
    const map = view.projections.get(fileName)?.map
    // In an operand, the nearest call is generated. The user's is the one around the operator.
    for (let at = cursorAt(view, fileName, position, true); ;) {
      const help = view.projected.getSignatureHelpItems(fileName, at, options)
      const site = help && map?.segmentAt(help.applicableSpan.start - 1).site
      if (!site) return restore(help, fileName, view.projections)
      if (site.projected.start >= at) return undefined
      at = site.projected.start
    }
  },

  provideInlayHints(view, fileName, span, preferences) {
    const projection = view.projections.get(fileName)
    const { Parameter } = view.typescript.InlayHintKind
    return view.projected
      .provideInlayHints(fileName, toProjectedSpan(view, fileName, span), preferences)
      .filter(
        (hint) => !projection || isHintShown(projection, hint.position, hint.kind === Parameter),
      )
      .map((hint) => ({
        ...restore(hint, fileName, view.projections)!,
        position: projection?.map.toSourceOffset(hint.position) ?? hint.position,
      }))
  },

  getEncodedSemanticClassifications(view, fileName, span, format) {
    const projection = view.projections.get(fileName)
    const projected = toProjectedSpan(view, fileName, span)
    const found = view.projected.getEncodedSemanticClassifications(fileName, projected, format)
    if (!projection) return found
    const spans: number[] = []
    for (let i = 0; i < found.spans.length; i += 3) {
      const [start, length, kind] = found.spans.slice(i, i + 3) as [number, number, number]
      const written = tokenStart(projection, start)
      if (written !== undefined) spans.push(written, length, kind)
    }
    return { ...found, spans }
  },

  getCodeFixesAtPosition(view, fileName, start, end, ...rest) {
    const span = toProjectedSpan(view, fileName, { start, length: end - start })
    const found = view.projected.getCodeFixesAtPosition(
      fileName,
      span.start,
      span.start + span.length,
      ...rest,
    )
    const fixes = restore(found, fileName, view.projections)!
    // A fix that copies an expression would copy its projection.
    return fixes.some(({ changes }) => mentionsHelper(changes))
      ? view.plain.getCodeFixesAtPosition(fileName, start, end, ...rest)
      : fixes
  },
  getCombinedCodeFix(view, scope, ...rest) {
    const found = view.projected.getCombinedCodeFix(scope, ...rest)
    const fix = restore(found, scope.fileName, view.projections)!
    return mentionsHelper(fix.changes) ? view.plain.getCombinedCodeFix(scope, ...rest) : fix
  },
}
