import { arrowsOf, pair, type Arrow } from './arrows.js'
import { FONT_SIZE, layOut, textWidth, type Box } from './layout.js'
import { directionOf, HIGHLIGHT, pictureOf } from './picture.js'
import type { Direction, Drawable, DrawOptions, Picture } from './picture.js'
import { escapeMarkup } from './text.js'

/** Wide enough for the loop of a node that needs itself. */
const MARGIN = 20
const TITLE_HEIGHT = 30
/** Readable on a light page and on a dark one. */
const LINE = '#748094'
const FONT = 'ui-monospace, SFMono-Regular, Menlo, Consolas, monospace'

/**
 * The graph as a picture, for a file or for `innerHTML`. It has no ids, styles or scripts, so a
 * page can hold several and restyle them.
 */
export function toSvg(graph: Drawable, options: DrawOptions = {}): string {
  return drawSvg([pictureOf(graph, options)], directionOf(options))
}

/** Several pictures stand one under the other. */
export function drawSvg(pictures: readonly Picture[], direction: Direction): string {
  const parts: string[] = []
  let width = 0
  let top = MARGIN
  for (const picture of pictures) {
    const { title, nodes, edges } = picture
    const layout = layOut(picture, direction)
    if (title) {
      const place = `x="${MARGIN}" y="${top + FONT_SIZE}"`
      parts.push(
        `<text class="title" ${place} fill="${LINE}" font-weight="bold">${escapeMarkup(title)}</text>`,
      )
      top += TITLE_HEIGHT
    }
    const arrows = arrowsOf(edges, layout, direction)
    parts.push(
      `<g transform="translate(${MARGIN} ${top})">`,
      ...edges.map((edge, at) => drawEdge(arrows[at]!, edge)),
      ...nodes.map((node, at) => drawNode(node, layout.boxes[at]!)),
      '</g>',
    )
    width = Math.max(width, Math.ceil(layout.width), textWidth(title ?? ''))
    top += Math.ceil(layout.height) + MARGIN
  }
  const [right, bottom] = [width + 2 * MARGIN, top]
  const name = pictures.map(({ title }) => title ?? 'Dependency graph').join(', ')
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${right}" height="${bottom}" ` +
      `viewBox="0 0 ${right} ${bottom}" role="img" aria-label="${escapeMarkup(name)}" ` +
      `font-family="${FONT}" font-size="${FONT_SIZE}">`,
    `<desc>${escapeMarkup(pictures.flatMap(inWords).join(' '))}</desc>`,
    ...parts,
    '</svg>\n',
  ].join('\n')
}

function inWords({ nodes, edges }: Picture): string[] {
  return nodes.map(({ label }, place) => {
    const deps = edges
      .filter(({ to }) => to === place)
      .map(({ from, isLazy }) => nodes[from]!.label + (isLazy ? ' (lazily)' : ''))
    return `${label} needs ${deps.join(', ') || 'nothing'}.`
  })
}

function drawNode(node: Picture['nodes'][number], box: Box): string {
  const { key, label, isMissing, isHighlighted } = node
  const { x, y, width, height } = box
  const kind = isMissing ? ' missing' : isHighlighted ? ' highlight' : ''
  const paint = isHighlighted
    ? `fill="${HIGHLIGHT.fill}" stroke="${HIGHLIGHT.stroke}" stroke-width="2"`
    : `fill="#f1f5f9" stroke="${LINE}"`
  return (
    `<g class="node${kind}" data-key="${escapeMarkup(key)}" transform="translate(${pair({ x, y })})">` +
    `<rect x="${-width / 2}" y="${-height / 2}" width="${width}" height="${height}" rx="6" ` +
    `${paint}${isMissing ? ' stroke-dasharray="4"' : ''}/>` +
    `<text y="5" text-anchor="middle" fill="${HIGHLIGHT.text}">${escapeMarkup(label)}</text></g>`
  )
}

function drawEdge(
  { path, head }: Arrow,
  { isHighlighted, isLazy }: Picture['edges'][number],
): string {
  const color = isHighlighted ? HIGHLIGHT.stroke : LINE
  return (
    `<g class="edge${isHighlighted ? ' highlight' : ''}${isLazy ? ' lazy' : ''}" color="${color}">` +
    `<path d="${path}" fill="none" stroke="currentColor" stroke-width="${isHighlighted ? 2 : 1.25}"` +
    `${isLazy ? ' stroke-dasharray="5 4"' : ''}/>` +
    `<polygon points="${head}" fill="currentColor"/></g>`
  )
}
