import type { Span } from '../diagnostics/diagnostic.js'
import { blank, foreignTemplate, type Blocks, type Slot, type Template } from './blocks.js'
import { scanMarkup } from './markup.js'

/** What is used of `svelte/compiler`, 5 or later. */
export interface SvelteParser {
  parse(source: string, options: { modern: true }): Root
}

interface Node extends Span {
  type: string
  name?: string
  test?: Node
  expression?: Node
  attributes?: { name?: string; value?: true | { data?: string }[] | object }[]
}
interface Script extends Node {
  content: Span
}
interface Root {
  instance?: Script | null
  module?: Script | null
  css?: Span | null
  fragment: { nodes: Node[] }
}

export function readSvelte(code: string, parser: SvelteParser): Blocks {
  // The byte-order mark becomes a space. Svelte would drop it, and all its offsets would be one too
  // low.
  const parse = (text: string) => parser.parse(text.replace(/^\uFEFF/, ' '), { modern: true })
  try {
    return blocksOf(code, parse(code))
  } catch {
    // Styles and scripts may be in a language that a preprocessor has yet to translate.
    const markup = scanMarkup(code, 'svelte')
    const contents = [...markup.scripts, ...markup.prose.filter(({ start }) => code[start] !== '<')]
    const bare = contents.reduce(
      (text, { start, end }) =>
        text.slice(0, start) + blank(text.slice(start, end)) + text.slice(end),
      code,
    )
    try {
      return { ...markup, template: blocksOf(code, parse(bare)).template }
    } catch (error) {
      const { message, position } = error as Error & { position?: [number, number] }
      const obstacle = `Svelte cannot read it as it is written (${message.split('\n')[0]})`
      return { ...markup, template: { obstacle, at: position?.[0] } }
    }
  }
}

function blocksOf(code: string, { instance, module, css, fragment }: Root): Blocks {
  const scripts = [instance, module]
    .filter((script) => !!script)
    .map((script) => ({
      start: script.content.start,
      end: code.lastIndexOf('</script', script.end - 1),
      attributes: attributesOf(script),
    }))
    .sort((a, b) => a.start - b.start)
  const prose: Span[] = css ? [css] : []
  const slots = new Map<number, Slot>()
  const conditions = new Set<unknown>()

  // Collect the outermost expressions under any kind of node, so that a new Svelte tag needs no
  // case here.
  const seen = new Set<object>([fragment])
  for (const node of seen as Set<Partial<Node>>) {
    const { type = '', start = 0, end = 0 } = node
    if (type === 'Comment' || node.name === 'style') prose.push({ start, end })
    if (type === 'IfBlock' || type === 'ClassDirective')
      conditions.add(node.test ?? node.expression)
    if (type.endsWith('Expression')) {
      const kind = conditions.has(node) ? 'condition' : 'expression'
      const parts: Slot['parts'] = [{ start: 0, end: end - start, kind }]
      slots.set(start, { start, end, text: code.slice(start, end), parts })
    } else {
      for (const child of Object.values(node))
        if (child && typeof child === 'object') seen.add(child)
    }
  }

  const wrapper = fragment.nodes.find(({ name }) => name === 'template')
  const isTypeScript = scripts.some(({ attributes }) => attributes.get('lang') === 'ts')
  const template: Template = { slots: [...slots.values()], isTypeScript }
  const foreign = wrapper && foreignTemplate(attributesOf(wrapper), wrapper.start)
  return { scripts, prose, template: foreign ?? template }
}

function attributesOf({ attributes = [] }: Node): Map<string, string> {
  return new Map(
    attributes.map(({ name = '', value }) => [
      name,
      (Array.isArray(value) && value[0]?.data) || '',
    ]),
  )
}
