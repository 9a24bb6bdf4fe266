import MagicString from 'magic-string'
import type { Diagnostic } from '../diagnostics/diagnostic.js'
import { FormulaError } from '../diagnostics/report.js'
import { mayHoldDirective } from '../directives.js'
import { readSource } from '../source-file.js'
import type { Dialect } from '../syntax/dialect.js'
import type { Slot } from './blocks.js'
import { lowerExpression, type TemplateLowering } from './expressions.js'
import type { Component } from './script.js'

const MAY_HOLD_OPERATOR = /[-+*/%&|^<>=!~]|\bin\b/

/**
 * Text to put around each kind of part so that it parses as a program, in the order to try. The
 * line break ends a trailing comment.
 */
const WRAPPERS: Record<Slot['parts'][number]['kind'], [opening: string, closing: string][]> = {
  expression: [['0, (', '\n)']],
  condition: [['if (', '\n);']],
  parameters: [['(', '\n) => {}']],
  handler: [
    ['0, (', '\n)'],
    ['async () => {', '\n}'],
  ],
}

/** Rewrites the operators in a template's slots, in `edits`, which holds the whole component. */
export function lowerTemplate(
  component: Component,
  { slots, isTypeScript }: { slots: Slot[]; isTypeScript: boolean },
  edits: MagicString,
  lowering: TemplateLowering,
): void {
  const dialect: Dialect = { language: isTypeScript ? 'ts' : 'jsx', sourceType: 'module' }
  for (const slot of slots) {
    const hasReferences = component.code.slice(slot.start, slot.end) !== slot.text
    // With character references such as `&lt;`, offsets in the decoded text differ from the file's.
    // Such a slot is edited separately, and replaced whole.
    const target = hasReferences ? new MagicString(slot.text) : edits
    const origin = hasReferences ? 0 : slot.start

    for (const { start, end, kind } of slot.parts) {
      const text = slot.text.slice(start, end)
      if (!MAY_HOLD_OPERATOR.test(text) && !mayHoldDirective(text)) continue
      const { file, margin } = readPart(text, kind, dialect)
      const [error] = [...file.syntaxErrors, ...file.directives.errors]
      if (error) throw errorAt(error, slot.start + start + error.start - margin, slot, component)
      file.directives.regions.set(file.program, true)
      target.offset = origin + start - margin
      lowerExpression(file, target, lowering)
      target.offset = 0
    }

    if (hasReferences) {
      if (!target.hasChanged()) continue
      edits.update(slot.start, slot.end, escape(target.toString()))
    }
    if (slot.isUnquoted) quote(slot, edits)
  }
}

function readPart(text: string, kind: keyof typeof WRAPPERS, dialect: Dialect) {
  let part
  for (const [opening, closing] of WRAPPERS[kind]) {
    part = { file: readSource(opening + text + closing, dialect), margin: opening.length }
    if (part.file.syntaxErrors.length === 0) break
  }
  return part!
}

function errorAt(error: Diagnostic, offset: number, slot: Slot, component: Component) {
  const start = Math.max(slot.start, Math.min(offset, slot.end))
  return new FormulaError({ ...error, start, end: start }, component)
}

function escape(text: string): string {
  return text.replace(/[&"']|\}(?=\})/g, (char) => `&#${char.charCodeAt(0)};`)
}

/** Quotes an unquoted attribute such as `@click=n++`, because its lowered text has spaces. */
function quote({ start, end }: Slot, edits: MagicString): void {
  edits.appendLeft(start, '"').prependRight(end, '"')
}
