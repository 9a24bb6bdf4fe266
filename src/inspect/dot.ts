import { directionOf, HIGHLIGHT, pictureOf } from './picture.js'
import type { Direction, Drawable, DrawOptions, Picture } from './picture.js'

/**
 * Returns the graph in Graphviz's DOT language, with an arrow from each dependency to its node.
 *
 * @example
 * import { createGraph } from 'unplugin-formula/graph'
 * import { toDot } from 'unplugin-formula/inspect'
 *
 * const order = createGraph()
 *   .define('net', () => 100)
 *   .define('tax', (_, { net }) => net * 0.25, ['net'])
 * const dot = toDot(order, { direction: 'TB' })
 * console.log(dot.startsWith('digraph')) // true
 */
export function toDot(graph: Drawable, options: DrawOptions = {}): string {
  return drawDot([pictureOf(graph, options)], directionOf(options))
}

export function drawDot(pictures: readonly Picture[], direction: Direction): string {
  const lines = ['digraph {', `  rankdir=${direction}`, '  node [shape=box, style=rounded]']
  const bold = `color="${HIGHLIGHT.stroke}", penwidth=2`
  let first = 0
  for (const [index, { title, nodes, edges }] of pictures.entries()) {
    const indent = title ? '    ' : '  '
    if (title) lines.push(`  subgraph cluster_${index} {`, `    label=${text(title)}`)
    for (const [place, { label, isMissing, isHighlighted }] of nodes.entries()) {
      const style = isMissing ? ', style="rounded,dashed"' : isHighlighted ? `, ${bold}` : ''
      lines.push(`${indent}n${first + place} [label=${text(label)}${style}]`)
    }
    for (const { from, to, isHighlighted, isLazy } of edges) {
      const style = [isHighlighted && bold, isLazy && 'style=dashed'].filter(Boolean).join(', ')
      lines.push(`${indent}n${first + from} -> n${first + to}${style && ` [${style}]`}`)
    }
    if (title) lines.push('  }')
    first += nodes.length
  }
  return `${lines.join('\n')}\n}\n`
}

/** Graphviz expands both `\N` and `&lt;` in a label. */
function text(label: string): string {
  return `"${label.replace(/["\\]/g, '\\$&').replaceAll('&', '&amp;')}"`
}
