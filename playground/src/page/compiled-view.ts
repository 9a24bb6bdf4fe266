import { EditorState } from '@codemirror/state'
import { EditorView, lineNumbers } from '@codemirror/view'
import type { Span } from '../protocol.js'
import { byId } from './dom.js'
import { common } from './editors.js'

const view = new EditorView({
  parent: byId('compiled'),
  extensions: [common('Compiled code'), lineNumbers(), EditorState.readOnly.of(true)],
})
const toggle = byId<HTMLButtonElement>('helpers')

let isUnfolded = false

/** Shows compiled code. Its helpers stay folded until the reader asks for them. */
export function showCode(code: string, helpers?: Span): void {
  replaceText(helpers && !isUnfolded ? fold(code, helpers) : code)
  toggle.hidden = !helpers
  toggle.ariaExpanded = String(isUnfolded)
  toggle.textContent = `${isUnfolded ? 'Hide' : 'Show'} the helpers`
  toggle.onclick = () => {
    isUnfolded = !isUnfolded
    showCode(code, helpers)
    view.dispatch({ effects: EditorView.scrollIntoView(helpers!.from, { y: 'center' }) })
  }
}

function fold(code: string, { from, to }: Span): string {
  const count = code.slice(from, to).split('\n').length
  return `${code.slice(0, from)}// … ${count} lines of helpers …${code.slice(to)}`
}

/** Only the part that differs is replaced, so the reader keeps their place. */
function replaceText(text: string): void {
  const before = view.state.doc.toString()
  let from = 0
  while (from < text.length && text[from] === before[from]) from++
  view.dispatch({ changes: { from, to: before.length, insert: text.slice(from) } })
}
