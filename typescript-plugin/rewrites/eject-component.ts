// `formula eject`, for a component. Types come from the script that its tooling made, and the calls
// are written to the component's own text.
import type { Node } from 'oxc-parser'
import { scriptsOf } from '../../src/compiler/components/scripts.js'
import type { Span } from '../../src/compiler/diagnostics/diagnostic.js'
import { applyEdits, type Edit } from '../../src/compiler/fixes.js'
import { operatorOf, operatorSpan } from '../../src/compiler/operators/table.js'
import type { Embedding } from '../../src/compiler/projection/embedding.js'
import { readSource, type SourceFile } from '../../src/compiler/source-file.js'
import type { Surroundings } from './call-writer.js'
import type { Decisions } from './decisions.js'
import { unmarked, writeCalls, type Ejection } from './eject.js'
import { NameProvider } from './names.js'
import type { Habits } from './plain-calls.js'

type Origin = NonNullable<Embedding['origin']>

export function ejectComponent(
  generated: SourceFile,
  decisions: Decisions,
  origin: Origin,
  habits: Habits,
): Ejection {
  const { id, source } = origin
  const blocks = scriptsOf(id, source).filter(({ isApart }) => !isApart)
  const trees = blocks.map(({ start, end, dialect }) =>
    readSource(source.slice(start, end), dialect),
  )
  const markup = applyEdits(
    source,
    blocks.map((block) => ({ ...block, text: '' })),
  )
  const names = new NameProvider(trees, markup.replace(/>[^<{]*/g, ' '))
  const result: Ejection = { text: source, converted: 0, usesKeys: false, obstacles: [] }
  const refuse = (start: number, cause: string) =>
    result.obstacles.push({ start, end: start, cause })

  // The operators by their offset in the component. Tooling may repeat an expression, or add an
  // operator, as Vue's negates a condition in a handler.
  const pending = new Map<number, Node>()
  for (const node of decisions.keys()) {
    const { start } = operatorSpan(generated.code, node)
    const at = origin.toSource(start)!
    if (source[at] === generated.code[start]) pending.set(at, node)
  }
  /** `tree` holds the text that starts at `offset` of the component. */
  const write = (tree: SourceFile, offset: number, more?: Partial<Surroundings>) => {
    const own: Decisions = new Map()
    for (const node of tree.scopes.nodes.toReversed()) {
      const at = operatorOf(node, 'both') && offset + operatorSpan(tree.code, node).start
      if (at === undefined || !pending.has(at)) continue
      own.set(node, decisions.get(pending.get(at)!)!)
      pending.delete(at)
    }
    const written = writeCalls(tree, own, { names, habits, isReactive: true, ...more })
    for (const { start, cause } of written.obstacles) refuse(offset + start, cause)
    result.converted += written.converted
    result.usesKeys ||= written.usesKeys
    return written.text
  }

  const scripts = trees.map((tree, index) => write(tree, blocks[index]!.start))
  const seesImports = !id.endsWith('.vue') || blocks.some(({ isSetup }) => isSetup)
  const edits: Edit[] = []
  // What is left is in the template. Outer operators come first, and rewrite the inner ones with
  // them.
  for (const [at, node] of [...pending].sort(
    ([, a], [, b]) => a.start - b.start || b.end - a.end,
  )) {
    if (!pending.has(at)) continue
    const span = spanInSource(withBrackets(node), generated.code, origin)
    const text = source.slice(span.start, span.end)
    const ahead = source.slice(Math.max(0, span.start - 2000), span.start)
    // Wrap the expression so that it parses, but not as a statement. At the start of a handler,
    // `for (;;…)` also marks its value as unused.
    const [opening, closing] = /(?:=["']?|=>\s*|[;{]\s*)$/.test(ahead)
      ? ['for (;;', ');']
      : ['[', ']']
    const tree = readSource(opening + text + closing, generated.dialect)
    const uses = names.uses
    const quote = quoteAround(ahead) === "'" ? '"' : "'"
    const whole = write(tree, span.start - opening.length, { quote })
    const written = whole.slice(opening.length, -closing.length)
    if (pending.has(at)) refuse(at, 'this operator could not be traced in the template')
    else if (names.uses > uses && !seesImports)
      refuse(at, 'its call needs an import, which only the template of a <script setup> can see')
    else edits.push({ ...span, text: isUnquoted(ahead) ? `"${written}"` : written })
  }
  if (result.obstacles.length > 0) return result

  const holder = Math.max(
    0,
    blocks.findIndex(({ isShared }) => isShared),
  )
  for (const [index, { start, end, dialect }] of blocks.entries()) {
    const additions = index === holder ? names.steps : []
    edits.push({ start, end, text: unmarked(scripts[index]!, dialect, additions) })
  }
  return { ...result, text: applyEdits(source, edits) }
}

/**
 * Widens an operator to the expression that needs its parentheses, as in `(a + b).x`, so that they
 * can be removed.
 */
function withBrackets(operator: Node): Node {
  let node = operator
  for (let outer = node.parent; outer && ENCLOSING.test(outer.type); outer = outer.parent) {
    if ('object' in outer && outer.object.type !== 'ParenthesizedExpression') break
    // Tooling puts brackets of its own around each expression of a template.
    if (outer.type !== 'ParenthesizedExpression') node = outer
  }
  return node
}
const ENCLOSING = /^(?:Parenthesized|Member|Binary|Logical|Unary|Conditional)Expression$/

/**
 * Maps a span to the component, skipping what the tooling added at either end, such as Vue's
 * `__VLS_ctx.`.
 */
function spanInSource({ start, end }: Span, code: string, { source, toSource }: Origin): Span {
  const traced = (offset: number) => {
    const at = toSource(offset)
    return at !== undefined && source[at] === code[offset] ? at : undefined
  }
  while (start < end && traced(start) === undefined) start++
  while (start < end && traced(end - 1) === undefined) end--
  return start < end ? { start: traced(start)!, end: traced(end - 1)! + 1 } : { start: 0, end: 0 }
}

/** The quote that opens the attribute in which this text ends, if it ends in one. */
const quoteAround = (ahead: string) => /=(["'])(?:(?!\1)[^])*$/.exec(ahead)?.[1]

/**
 * Whether the text ends at an unquoted Vue attribute, as in `@click=n++`. The call has spaces, and
 * so needs quotes.
 */
const isUnquoted = (ahead: string) => /\s(?:[@:]|v-)[\w:.-]+=$/.test(ahead) && !quoteAround(ahead)
