// An explanation as one HTML file. It folds without its script, which adds search and links.
import { createHash } from 'node:crypto'
import { escapeMarkup } from '../../../inspect/text.js'
import type { Row } from './outline.js'
import { SCRIPT, STYLE } from './page-assets.js'

/** Deeper nodes start folded, unless they lead to a missing parameter. */
const OPEN_DEPTH = 2

const span = (kind: string, text: string | undefined) =>
  text === undefined ? '' : `<span class="${kind}">${escapeMarkup(text)}</span> `

function drawRow(row: Row, depth: number): string {
  const { id, label, key, value, notes, isRepeat, params, children } = row
  const line =
    span('name', label ?? key) +
    span('key', label && key) +
    span('value', value) +
    notes.map((note) => span('note', note)).join('')
  if (isRepeat) return `<li><p class="line">${line}<a href="#node-${id}">show</a></p></li>`
  if (params.length + children.length === 0) {
    return `<li><p class="line${id === undefined ? ' unused' : ''}">${line}</p></li>`
  }
  const inputs = params.map(({ name, value: given, isMissing }) => {
    const state = isMissing ? span('missing', 'missing') : span('value', given)
    return `<li><p class="line">${span('key', 'input')}${span('name', name)}${state}</p></li>`
  })
  const items = [...inputs, ...children.map((child) => drawRow(child, depth + 1))]
  const open = depth < OPEN_DEPTH || row.lacksInput ? ' open' : ''
  return (
    `<li><details id="node-${id}"${open}><summary class="line">${line}</summary>` +
    `<ul>\n${items.join('\n')}</ul></details></li>`
  )
}

export function drawPage(title: string, trees: readonly Row[], missing: readonly string[]): string {
  const hash = (text: string) => `'sha256-${createHash('sha256').update(text).digest('base64')}'`
  const policy = `default-src 'none'; style-src ${hash(STYLE)}; script-src ${hash(SCRIPT)}`
  const warning = missing.length > 0 ? `Missing inputs: ${missing.join(', ')}` : undefined
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<title>${escapeMarkup(title)}</title>
<style>${STYLE}</style>
</head>
<body>
<h1>${escapeMarkup(title)}</h1>
${span('missing', warning)}
<header>
<input type="search" aria-label="Search" placeholder="Search names and values">
<button id="unfold">Unfold all</button> <button id="fold">Fold all</button>
<output></output>
</header>
<main><ul>
${trees.map((tree) => drawRow(tree, 0)).join('\n')}
</ul></main>
<script>${SCRIPT}</script>
</body>
</html>
`
}
