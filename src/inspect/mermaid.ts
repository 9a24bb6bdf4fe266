import { directionOf, HIGHLIGHT, pictureOf } from './picture.js'
import type { Direction, Drawable, DrawOptions, Picture } from './picture.js'

/**
 * Returns the graph as a Mermaid flowchart, with an arrow from each dependency to its node.
 *
 * @example
 * import { createGraph } from 'unplugin-formula/graph'
 * import { toMermaid } from 'unplugin-formula/inspect'
 *
 * const order = createGraph()
 *   .define('net', () => 100)
 *   .define('tax', (_, { net }) => net * 0.25, ['net'])
 * const chart = toMermaid(order, { highlight: ['tax'] })
 * console.log(chart.includes('flowchart LR')) // true
 */
export function toMermaid(graph: Drawable, options: DrawOptions = {}): string {
  return drawMermaid([pictureOf(graph, options)], directionOf(options))
}

export function drawMermaid(pictures: readonly Picture[], direction: Direction): string {
  const lines = [`flowchart ${direction}`]
  const classes = new Set<string>()
  let first = 0
  for (const [index, { title, nodes, edges }] of pictures.entries()) {
    const indent = title ? '    ' : '  '
    if (title) lines.push(`  subgraph g${index}[${text(title)}]`, `    direction ${direction}`)
    for (const [place, { label, isMissing, isHighlighted }] of nodes.entries()) {
      const kind = isMissing ? 'missing' : isHighlighted ? 'highlight' : undefined
      if (kind) classes.add(kind)
      lines.push(`${indent}n${first + place}[${text(label)}]${kind ? `:::${kind}` : ''}`)
    }
    for (const { from, to, isHighlighted, isLazy } of edges) {
      const arrow = isLazy ? '-.->' : isHighlighted ? '==>' : '-->'
      lines.push(`${indent}n${first + from} ${arrow} n${first + to}`)
    }
    if (title) lines.push('  end')
    first += nodes.length
  }
  const { fill, stroke, text: color } = HIGHLIGHT
  if (classes.has('missing')) lines.push('  classDef missing stroke-dasharray:4')
  if (classes.has('highlight')) {
    lines.push(`  classDef highlight fill:${fill},stroke:${stroke},color:${color}`)
  }
  return `${lines.join('\n')}\n`
}

/**
 * Even in quotes, Mermaid reads HTML, Markdown, icons, formulas and `direction TB`. So all but
 * letters, digits and harmless signs is written by number.
 */
function text(label: string): string {
  const special = /[^\p{L}\p{M}\p{N} (),/._-]|(?<![a-z\d])[._-]|[._-](?![a-z\d])|(?<=direction) /giu
  return `"${label.replace(special, (char) => `#${char.codePointAt(0)};`)}"`
}
