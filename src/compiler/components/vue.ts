import type { Span } from '../diagnostics/diagnostic.js'
import { foreignTemplate, type Blocks, type Slot, type Template } from './blocks.js'

/** What is used of `vue/compiler-sfc`, 3.4 or later. */
export interface VueParser {
  parse(source: string, options: object): { descriptor: Descriptor }
}

interface Placed {
  loc: { start: { offset: number }; end: { offset: number } }
}
interface Block extends Placed {
  attrs: Record<string, string | true>
}
interface Descriptor {
  template: (Block & { ast?: Element }) | null
  script: Block | null
  scriptSetup: Block | null
  styles: Block[]
  customBlocks: Block[]
}
interface Expression extends Placed {
  content: string
  isStatic: boolean
}
interface Element {
  type: number
  content?: Expression
  children?: Element[]
  props?: Directive[]
}
interface Directive extends Placed {
  name: string
  exp?: Expression
  arg?: Expression
  forParseResult?: { source: Expression; value?: Expression; key?: Expression; index?: Expression }
}

const INTERPOLATION = 5
const KINDS = new Map<string, Slot['parts'][number]['kind']>([
  ['slot', 'parameters'],
  ['on', 'handler'],
  ['if', 'condition'],
  ['else-if', 'condition'],
  ['show', 'condition'],
])

const spanOf = ({ loc }: Placed): Span => ({ start: loc.start.offset, end: loc.end.offset })
const attributesOf = ({ attrs }: Block) =>
  new Map(Object.entries(attrs).map(([name, value]) => [name, value === true ? '' : value]))

export function readVue(code: string, parser: VueParser): Blocks {
  const { template, script, scriptSetup, styles, customBlocks } = parser.parse(code, {
    sourceMap: false,
    ignoreEmpty: false,
    // Vue need not parse the expressions, since we parse each ourselves.
    templateParseOptions: { prefixIdentifiers: false },
  }).descriptor
  const scripts = [script, scriptSetup]
    .flatMap((block) => (block ? { ...spanOf(block), attributes: attributesOf(block) } : []))
    .sort((a, b) => a.start - b.start)
  const prose = [...styles, ...customBlocks].map(spanOf)
  // Vue's descriptor leaves out the comments between blocks, so they are found here.
  for (const { 0: text, index } of code.matchAll(/<!--[^]*?(?:-->|$)/g)) {
    prose.push({ start: index, end: index + text.length })
  }
  return { scripts, prose, template: readTemplate(code, template) }
}

function readTemplate(code: string, block: Descriptor['template']): Template {
  const foreign = block && foreignTemplate(attributesOf(block), tagStart(code, block))
  if (foreign) return foreign
  const slots: Slot[] = []
  const pending = block?.ast ? [block.ast] : []
  for (let node; (node = pending.pop());) {
    if (node.type === INTERPOLATION) slots.push(slotOf(node.content!, 'expression'))
    for (const directive of node.props ?? []) slots.push(...slotsOf(code, directive))
    for (const child of node.children ?? []) pending.push(child)
  }
  return { slots, isTypeScript: true }
}

function tagStart(code: string, block: Block): number {
  return code.lastIndexOf('<template', block.loc.start.offset - 1)
}

function* slotsOf(code: string, directive: Directive): Generator<Slot> {
  const { name, arg, exp, forParseResult: loop } = directive
  if (arg && !arg.isStatic) {
    // Vue's location of a dynamic argument, as in `:[name]`, includes the brackets.
    const start = arg.loc.start.offset + 1
    yield { ...slotOf(arg, 'expression'), start, end: start + arg.content.length }
  }
  if (!exp?.content) return
  const slot = slotOf(exp, KINDS.get(name) ?? 'expression')
  slot.isUnquoted = !/['"]/.test(code[slot.start - 1]!)
  if (name === 'for') {
    const { source, value, key, index } = loop ?? {}
    slot.parts = [value, key, index, source].flatMap((part) => {
      if (!part) return []
      const start = part.loc.start.offset - slot.start
      const kind = part === source ? 'expression' : 'parameters'
      return { start, end: start + part.content.length, kind }
    })
  }
  yield slot
}

function slotOf(expression: Expression, kind: Slot['parts'][number]['kind']): Slot {
  const text = expression.content
  return { ...spanOf(expression), text, parts: [{ start: 0, end: text.length, kind }] }
}
