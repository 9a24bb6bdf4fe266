import { setDiagnostics } from '@codemirror/lint'
import type { EditorView } from '@codemirror/view'
import type { Compiled, Problem } from '../protocol.js'
import { showCode } from './compiled-view.js'
import { byId, element } from './dom.js'

const LEAST_SCALE = 0.6
const STALE = 'From the last version that compiled'

/** Whether the panes hold the results of an earlier version of this draft. */
let hasResults = false

export function clearCompiled(status: string): void {
  hasResults = false
  showCode('')
  setStatus('compiled', status)
  showGraph({ note: '' })
}

/** A half-typed line does not compile, so the last results stay, marked as out of date. */
export function showCompiled({ shown, helpers, script, isMarked, graph }: Compiled): void {
  if (script === undefined && hasResults) {
    setStatus('compiled', STALE)
    if ('note' in graph && byId('graph').hasChildNodes()) setStatus('graph', STALE)
    else showGraph(graph)
    return
  }
  hasResults = script !== undefined
  showCode(shown ?? '', helpers)
  const unchanged = isMarked ? '' : 'Unchanged: the file has no directive'
  setStatus('compiled', shown === undefined ? 'Not compiled' : unchanged)
  showGraph(graph)
}

function setStatus(pane: 'compiled' | 'graph', text: string): void {
  byId(`${pane}-status`).textContent = text
  byId(pane).classList.toggle('stale', text === STALE)
}

function showGraph(graph: Compiled['graph']): void {
  setStatus('graph', 'note' in graph ? graph.note : '')
  // The drawing escapes every key.
  byId('graph').innerHTML = 'svg' in graph ? graph.svg : ''
  // It shrinks to fit while its labels stay legible, and scrolls beyond that.
  const svg = byId('graph').querySelector('svg')
  if (svg) svg.style.minWidth = `${svg.width.baseVal.value * LEAST_SCALE}px`
}

export function showProblems(view: EditorView, problems: Problem[]): void {
  view.dispatch(setDiagnostics(view.state, problems))
  const rows = problems.map(({ from, severity, message }) => {
    const line = view.state.doc.lineAt(from)
    const place = element('span', severity, `${line.number}:${from - line.from + 1} ${severity}`)
    const button = element('button', '', place, element('span', '', message))
    button.onclick = () => {
      const anchor = Math.min(from, view.state.doc.length)
      view.dispatch({ selection: { anchor }, scrollIntoView: true })
      view.focus()
    }
    return element('li', '', button)
  })
  byId('problems').replaceChildren(...rows)
  const count = rows.length
  byId('check-status').textContent = `${count || 'No'} problem${count === 1 ? '' : 's'}`
}

/** An empty text takes the notice away. */
export function showNotice(text: string): void {
  byId('notice').textContent = text
}
