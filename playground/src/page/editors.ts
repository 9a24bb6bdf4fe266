import { autocompletion, type CompletionContext } from '@codemirror/autocomplete'
import { javascript } from '@codemirror/lang-javascript'
import { HighlightStyle, syntaxHighlighting } from '@codemirror/language'
import { EditorState, Prec, type Extension } from '@codemirror/state'
import { EditorView, hoverTooltip, keymap } from '@codemirror/view'
import { tags } from '@lezer/highlight'
import { basicSetup } from 'codemirror'
import type { Completions, Hover } from '../protocol.js'
import { element } from './dom.js'

export interface SourceHooks {
  hover(position: number): Promise<Hover | undefined>
  complete(position: number): Promise<Completions | undefined>
  onEdit(): void
  onMove(): void
  onRun(): void
}

/** The colours are the style sheet's, so they follow the light or dark scheme. */
const colours = HighlightStyle.define([
  { tag: [tags.keyword, tags.modifier], color: 'var(--keyword)' },
  { tag: [tags.string, tags.regexp], color: 'var(--string)' },
  { tag: [tags.number, tags.bool, tags.null], color: 'var(--number)' },
  { tag: [tags.typeName, tags.className], color: 'var(--type)' },
  { tag: [tags.arithmeticOperator, tags.compareOperator], color: 'var(--accent)' },
  { tag: tags.comment, color: 'var(--muted)' },
])

export const common = (label: string): Extension => [
  javascript({ typescript: true }),
  syntaxHighlighting(colours),
  EditorView.contentAttributes.of({ 'aria-label': label, tabindex: '0' }),
]

/** Tab is not bound, so that it still leaves the editor. */
export function sourceState(doc: string, hooks: SourceHooks): EditorState {
  const completions = async (context: CompletionContext) => {
    if (!context.explicit && !context.matchBefore(/[\w$.]/)) return null
    const found = await hooks.complete(context.pos)
    return found ? { ...found, validFor: /^[\w$]*$/ } : null
  }
  const tooltip = async (_view: EditorView, position: number, side: number) => {
    const found = await hooks.hover(side < 0 ? position - 1 : position)
    if (!found) return null
    const dom = element('div', 'hover', element('code', '', found.signature))
    if (found.documentation) dom.append(element('p', '', found.documentation))
    return { pos: found.from, end: found.to, above: true, create: () => ({ dom }) }
  }
  const run = () => (hooks.onRun(), true)
  return EditorState.create({
    doc,
    extensions: [
      basicSetup,
      common('Source'),
      EditorView.lineWrapping,
      autocompletion({ override: [completions], icons: false }),
      hoverTooltip(tooltip, { hideOnChange: true }),
      Prec.highest(keymap.of([{ key: 'Mod-Enter', run }])),
      EditorView.updateListener.of(({ docChanged, selectionSet }) => {
        if (docChanged) hooks.onEdit()
        if (docChanged || selectionSet) hooks.onMove()
      }),
    ],
  })
}
