// `formula adopt`, for one file: a preset's calls become operators.
import type { CallExpression, Node } from 'oxc-parser'
import type { Span } from '../../src/compiler/diagnostics/diagnostic.js'
import { COMPILED, NATIVE, regionAt } from '../../src/compiler/directives.js'
import { addDirective, type Edit } from '../../src/compiler/fixes.js'
import { findExtractedFunctions } from '../../src/compiler/operators/other-compilers.js'
import { operandsOf } from '../../src/compiler/operators/operands.js'
import { operatorOf, operatorSpan } from '../../src/compiler/operators/table.js'
import type { ResolvedOptions } from '../../src/compiler/options.js'
import { PRESET_PATH } from '../../src/compiler/presets/imports.js'
import { isFunction, isModuleSyntax, skipTrivia } from '../../src/compiler/syntax/ast.js'
import type { Types } from '../engines/program.js'
import { comparedValues } from '../pitfalls/identity.js'
import { typedFileOf, type Operation, type TypedFile } from '../pitfalls/typed-file.js'
import type { Sources } from '../resolver/sources.js'
import { Values } from '../resolver/values.js'
import { Conversions, type Conversion, type Reason } from './conversions.js'
import {
  bracketed,
  hasComment,
  needsOf,
  PRECEDENCE,
  precedenceOfToken,
  Reprinter,
  type Printed,
} from './reprinter.js'
import { afterSteps, loading, unimporting, type Step } from './statements.js'

export interface Adoption {
  text: string
  converted: number
  left: Reason[]
  /**
   * The `===` comparisons for which a function keeps its calls, since they compare values by
   * identity.
   */
  identities?: Span[]
  /** Why the file stays as it is. */
  obstacle?: Span & { cause: string }
}

export function adoptFile(file: TypedFile, options: ResolvedOptions): Adoption {
  const { tree } = file
  const { code, program } = tree
  const all = convertCalls(file, options)
  const unchanged = { text: code, converted: all.conversions.size, left: all.left }
  if (unchanged.converted === 0) return unchanged
  if (!program.body.some(isModuleSyntax)) {
    return { ...unchanged, obstacle: { start: 0, end: 0, cause: 'it is no ES module' } }
  }

  // An operand of type `any` is probably a number. To be safe, its function is spared and keeps
  // native operators.
  const isMarked = tree.directives.regions.get(program)
  const spared = new Set<Node>()
  for (const { node, type } of isMarked ? [] : changedOperators(file, options)) {
    const body = type.special && bodyAround(node)
    if (body) spared.add(body)
    else {
      const token = operatorSpan(code, node)
      const cause = `the directive could change this '${code.slice(token.start, token.end)}', whose operand is typed '${type}'`
      return { ...unchanged, obstacle: { ...token, cause } }
    }
  }
  const identities: Span[] = []
  for (const node of isMarked || options.equality !== 'off' ? [] : file.operators) {
    const body = node.type === 'BinaryExpression' && bodyAround(node)
    if (!body || !comparedValues(node as Operation, file)) continue
    spared.add(body)
    identities.push(operatorSpan(code, node))
  }
  const { conversions, reprinter, left } =
    spared.size > 0 ? convertCalls(file, options, spared) : all
  const converted = conversions.size
  if (converted === 0) return { text: code, converted, left, identities }
  for (const body of spared) reprinter.replace(body, () => withNativeOperators(body, reprinter))

  const found = [...conversions.values()]
  const presets = new Set(found.map(({ kind }) => kind.preset.name))
  const steps: Step[] = [
    ...[...presets].sort().map((name) => loading(PRESET_PATH + name)),
    loading(COMPILED),
    ...[...new Set(found.flatMap(({ imported }) => imported ?? []))].map(unimporting),
    ({ code: text }) => (isMarked ? [] : addDirective(text).edits),
  ]
  const text = reprinter.within(program, { start: 0, end: code.length })
  return { text: afterSteps(text, tree.dialect, steps), converted, left, identities }
}

/** For a linter: the outermost calls that could be operators as the file stands. */
export function conversionsIn(texts: Sources, types: Types, path: string): Edit[] {
  const file =
    texts.get(path)?.hasDirective && typedFileOf(texts, types, path, new Values(texts, types))
  if (!file) return []
  const { conversions, reprinter } = convertCalls(file, texts.settingsOf(path).options)
  const isReady = ([node, { kind }]: [Node, Conversion]) =>
    file.covers(node) && file.tree.code.includes(PRESET_PATH + kind.preset.name)
  const nodes = [...conversions].filter(isReady).map(([node]) => node)
  return nodes
    .filter(
      (node) =>
        !nodes.some(
          (outer) => outer !== node && outer.start <= node.start && node.end <= outer.end,
        ),
    )
    .map((node) => ({
      start: node.start,
      end: node.end,
      text: reprinter.within(file.tree.program, node),
    }))
}

/** Finds the calls that can be operators, and has a reprinter ready to write them. */
function convertCalls(file: TypedFile, options: ResolvedOptions, spared = new Set<Node>()) {
  const { tree } = file
  const isExtracted = findExtractedFunctions(tree)
  const isNative = (node: Node) => {
    for (let outer = node.parent; outer; outer = outer.parent) {
      const region = tree.directives.regions.get(outer)
      if (region !== undefined) return !region
      if (isFunction(outer) && (isExtracted(outer) || spared.has(outer.body!))) return true
    }
    return false
  }
  const finder = new Conversions(file, options, isNative)
  const reprinter = new Reprinter(tree.code)
  const conversions = new Map<Node, Conversion>()
  const left: Reason[] = []
  // Inner calls first, so that a long chain needs no deep recursion.
  for (const node of tree.scopes.nodes.toReversed()) {
    const found = finder.of(node)
    if (typeof found === 'string') left.push(found)
    else if (found) {
      conversions.set(node, found)
      reprinter.replace(node, () => print(node as CallExpression, found, reprinter))
    }
  }
  return { conversions, reprinter, left }
}

function print(
  call: Span,
  { token, left, right, wrapper }: Conversion,
  reprinter: Reprinter,
): Printed {
  const { code } = reprinter
  const first = reprinter.print(left)
  const leading = triviaIn(code, call.start, left.start)
  const ahead = hasComment(leading) ? `${leading.trimStart()}` : ''
  if (!right) {
    const operand = bracketed(
      first,
      first.text.startsWith(token) ? PRECEDENCE.call : PRECEDENCE.unary,
    )
    const comments = ahead + triviaIn(code, left.end, call.end)
    return {
      text: token + operand + (hasComment(comments) ? ` ${comments.trimStart()}` : ''),
      precedence: PRECEDENCE.unary,
    }
  }
  const given = reprinter.print(right)
  const second = wrapper
    ? {
        text: `new ${wrapper}(${bracketed(given, PRECEDENCE.assignment)})`,
        precedence: PRECEDENCE.call,
      }
    : given
  const isAssignment = /^[^<>=]+=$/.test(token)
  const [leftNeeds, rightNeeds] = isAssignment ? [0, PRECEDENCE.assignment] : needsOf(token)
  // A chain that had a call on each line gets an operator on each.
  const gap = triviaIn(code, left.end, right.start)
  const between = hasComment(gap)
    ? gap.replace(/(?<=\*\/)$/, ' ')
    : (/^\s*?\r?\n[ \t]*(?=\.)/.exec(code.slice(left.end, right.start))?.[0] ?? ' ')
  const behind = triviaIn(code, right.end, call.end)
  const comments = (hasComment(behind) ? behind : '') + (ahead && ` ${ahead}`)
  return {
    text: `${bracketed(first, leftNeeds)}${between.replace(/^\//, ' /')}${token} ${bracketed(second, rightNeeds)}${comments}`,
    precedence: isAssignment ? PRECEDENCE.assignment : precedenceOfToken(token),
  }
}

/** The white space and comments of a stretch that holds no string. */
function triviaIn(code: string, start: number, end: number): string {
  let trivia = ''
  for (let at = start; at < end; at++) {
    const next = Math.min(end, skipTrivia(code, at))
    trivia += code.slice(at, next)
    at = next
  }
  return trivia
}

/** The operators that are native now, and could do something else under the directive. */
function* changedOperators(file: TypedFile, { equality, strict }: ResolvedOptions) {
  const { code, directives } = file.tree
  // An operator that is no site has operands that its syntax shows to be primitive.
  const open = new Set(file.projection.sites.map(({ token }) => token.start))
  for (const node of file.operators) {
    const operator = operatorOf(node, equality)
    if (!operator || !open.has(operatorSpan(code, node).start)) continue
    if (regionAt(node, directives) !== undefined) continue
    const { kind, token, candidates } = operator
    const types = operandsOf(node).map((operand) =>
      isNumeral(operand) ? undefined : file.typeOf(operand),
    )
    if (
      token.startsWith('+') &&
      types.length > 1 &&
      types.some((type) => type?.is('string') && !type.special)
    )
      continue
    const converts = kind !== 'equality' && kind !== 'in' && kind !== 'not'
    const mayConvert = kind === 'ordering' || (kind === 'unary' && token === '+')
    const changed = candidates.flatMap(({ key, receiver }) =>
      (types[receiver]?.members ?? []).filter((type) => {
        if (type.special) return converts && /any|unknown/.test(type.special)
        if (!type.isObject) return false
        const passes = `${type}` === 'Date' || (mayConvert && type.convertsToNumber)
        const throws =
          strict === 'auto' ? type.methods().length > 0 && `${type}` !== 'Date' : !passes
        return type.methods(key).length > 0 || (!!strict && converts && throws)
      }),
    )
    const type = changed.find(({ special }) => !special) ?? changed[0]
    if (type) yield { node, type }
  }
}

const isNumeral = (node: Node) => node.type === 'Literal' && typeof node.value === 'number'

/** The nearest function body that can hold a directive. */
function bodyAround(node: Node): Node | undefined {
  for (let outer = node.parent; outer; outer = outer.parent) {
    if (isFunction(outer) && outer.body?.type === 'BlockStatement') return outer.body
  }
  return undefined
}

function withNativeOperators(body: Node, reprinter: Reprinter): Printed {
  const rest = reprinter.within(body).slice(1)
  const margin = /\r?\n[ \t]*(?=\S)/.exec(rest)?.[0] ?? ' '
  const end = /^\s*\n/.test(rest) && !/;\r?$/m.test(rest) ? '' : ';'
  return { text: `{${margin}'${NATIVE}'${end}${rest}`, precedence: PRECEDENCE.call }
}
