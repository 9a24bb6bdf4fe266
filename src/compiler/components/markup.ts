import type { Framework, Markup } from './blocks.js'

export type { Framework, Markup, ScriptBlock } from './blocks.js'

interface Tag {
  name: string
  attributes: Map<string, string>
  end: number
  isEmpty: boolean
}

const VOID = /^(?:area|base|br|col|embed|hr|img|input|link|meta|source|track|wbr)$/
const ENDED_BY_SIBLING = /^(?:p|li|dt|dd|option|tr|td|th)$/
/**
 * Matches braces, and the strings, comments and regular expressions inside which a brace does not
 * count.
 */
const EXPRESSION_TOKEN = [
  /[{}]/,
  /'(?:\\.|[^'\\\n])*'|"(?:\\.|[^"\\\n])*"|`(?:\\[^]|[^`\\])*`/,
  /\/\*[^]*?(?:\*\/|$)|\/\/.*/,
  /\/(?<=(?:[(,=:?&|!]\s*|\{|\bif\s+)\/)(?!\w+\s*\})(?:\\.|[^/\\\n])+\//,
]
  .map(({ source }) => source)
  .join('|')

/**
 * Finds a component's blocks where its framework's parser cannot: it is not installed, or the text
 * has yet to pass a preprocessor. Mistakes in the markup are left for the framework to report.
 */
export function scanMarkup(code: string, framework: Framework): Markup {
  const markup: Markup = { scripts: [], prose: [] }
  const open: string[] = []
  const tokens = /<!--|<\/([^\s>]+)|<[a-z]|\{/gi
  for (let token; (token = tokens.exec(code));) {
    const { 0: text, 1: closed, index: start } = token
    if (text === '<!--') {
      tokens.lastIndex = find(code, /-->/g, start)
      markup.prose.push({ start, end: tokens.lastIndex })
    } else if (closed) {
      if (open.includes(closed)) open.length = open.lastIndexOf(closed)
    } else if (text === '{') {
      if (framework === 'svelte') tokens.lastIndex = expressionEnd(code, start)
      else tokens.lastIndex += matchAt(code, /\{(?:(?!\{\{)[^])*?\}\}/y, start + 1).length
    } else {
      const { name, attributes, end, isEmpty } = readTag(code, start, framework)
      tokens.lastIndex = end
      if (isEmpty) continue
      const isBlock = open.length === 0
      const isVueBlock = isBlock && framework === 'vue'
      const isHtml = name === 'template' && (attributes.get('lang') ?? 'html') === 'html'
      if (name === 'script' || name === 'style' || (isVueBlock && !isHtml)) {
        const closing = new RegExp(`</${name.replace(/\W/g, '\\$&')}\\s*>`, 'g')
        const content = { start: end, end: find(code, closing, end) }
        tokens.lastIndex = content.end
        if (name !== 'script') markup.prose.push(content)
        else if (isBlock) markup.scripts.push({ ...content, attributes })
      } else if (open.at(-1) !== name || !ENDED_BY_SIBLING.test(name)) open.push(name)
    }
  }
  return markup
}

function readTag(code: string, start: number, framework: Framework): Tag {
  const name = matchAt(code, /[^\s/>]+/y, start + 1)
  // The `generics` of a Svelte script may hold braces that are no expression.
  const hasExpressions = framework === 'svelte' && name !== 'script'
  const attributes = new Map<string, string>()
  let at = start + 1 + name.length
  const take = (pattern: RegExp) => {
    const text = matchAt(code, pattern, at)
    at += text.length
    return text
  }
  const takeUntil = (stop: RegExp) => {
    const from = at
    while (at < code.length && !stop.test(code[at]!)) {
      at = hasExpressions && code[at] === '{' ? expressionEnd(code, at) : at + 1
    }
    return code.slice(from, at)
  }
  for (take(/[\s/]*/y); at < code.length && code[at] !== '>'; take(/[\s/]*/y)) {
    const key = takeUntil(/[\s=/>]/)
    attributes.set(key, '')
    if (!take(/\s*=\s*/y)) continue
    const quote = take(/['"]/y)
    attributes.set(key, takeUntil(quote ? new RegExp(quote) : /[\s>]/))
    at += quote.length
  }
  return { name, attributes, end: at + 1, isEmpty: code[at - 1] === '/' || VOID.test(name) }
}

function expressionEnd(code: string, start: number): number {
  const tokens = new RegExp(EXPRESSION_TOKEN, 'g')
  tokens.lastIndex = start
  for (let depth = 0, token; (token = tokens.exec(code));) {
    if (token[0] === '{') depth++
    else if (token[0] === '}' && --depth === 0) return tokens.lastIndex
  }
  // The braces never balanced. Resume at the next `<script>`, so that a misread expression hides
  // none.
  return find(code, /<script\b/g, start)
}

function matchAt(code: string, sticky: RegExp, at: number): string {
  sticky.lastIndex = at
  return sticky.exec(code)?.[0] ?? ''
}

function find(code: string, global: RegExp, from: number): number {
  global.lastIndex = from
  return global.exec(code)?.index ?? code.length
}
