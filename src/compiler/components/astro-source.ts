import type { Span } from '../diagnostics/diagnostic.js'
import type { Dialect } from '../syntax/dialect.js'
import { parse } from '../syntax/parse.js'
import { inPlace } from './script.js'

export interface AstroBlocks {
  /**
   * `text` is the frontmatter at its offsets in the file, adjusted so that it parses as a module.
   */
  frontmatter?: Span & { text: string; dialect: Dialect }
  /** The scripts that Astro bundles. One with any attribute goes to the page as it is. */
  scripts: Span[]
  /** Comments and styles. */
  prose: Span[]
}

const OPENING_FENCE = /^(?:\s|<!--(?:(?!-->)[^])*-->)*---/
const RAW_TEXT = /<!--[^]*?(?:-->|$)|(<(script|style)(\s[^>]*)?(?<!\/)>)([^]*?)(?:<\/\2\s*>|$)/g

/**
 * Finds the code in an .astro file, only to read its directives and locate its errors: what runs is
 * compiled from Astro's output. Astro's own parser is not used, because its offsets are wrong
 * before version 7.
 */
export function scanAstro(code: string): AstroBlocks {
  const frontmatter = findFrontmatter(code)
  const blocks: AstroBlocks = { frontmatter, scripts: [], prose: [] }
  const from = frontmatter?.end ?? 0
  for (const match of code.slice(from).matchAll(RAW_TEXT)) {
    const [whole, tag = '', name, attributes = '', content = whole] = match
    const start = from + match.index + tag.length
    const span = { start, end: start + content.length }
    if (name !== 'script') blocks.prose.push(span)
    else if (attributes.trim() === '') blocks.scripts.push(span)
  }
  return blocks
}

function findFrontmatter(code: string): AstroBlocks['frontmatter'] {
  const start = OPENING_FENCE.exec(code)?.[0].length
  if (start === undefined) return undefined
  const fences = [...code.slice(start).matchAll(/(?<=\n[ \t]*)---/g)].map(
    ({ index }) => start + index,
  )
  if (fences.length === 0) fences.push(start + code.slice(start).search(/---|$/))

  // A `---` may be inside a comment or a string. The closing fence is the first one up to which the
  // text parses.
  let first
  for (const end of fences) {
    for (const language of ['ts', 'tsx'] as const) {
      const dialect: Dialect = { language, sourceType: 'module' }
      const { text, parses } = withoutReturns(inPlace(code, { start, end }), dialect)
      if (parses) return { start, end, text, dialect }
      first ??= { start, end, text, dialect }
    }
  }
  return first
}

/**
 * Replaces top-level `return`, which a frontmatter allows and a module does not, by text of the
 * same length.
 */
function withoutReturns(text: string, dialect: Dialect) {
  const { errors } = parse(text, dialect)
  const returns = errors.filter(({ start, end }) => text.slice(start, end) === 'return')
  for (const { start, end } of returns) {
    const isBare = /^[ \t]*(?:[;}\r\n]|\/[/*]|$)/.test(text.slice(end))
    text = text.slice(0, start) + (isBare ? 'void 0' : 'throw ') + text.slice(end)
  }
  return { text, parses: returns.length === errors.length }
}
