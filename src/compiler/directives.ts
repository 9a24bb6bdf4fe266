import { distance } from 'fastest-levenshtein'
import type { ExpressionStatement, Node } from 'oxc-parser'
import { diagnostic, type Diagnostic } from './diagnostics/diagnostic.js'
import type { Rewrite } from './rewrite.js'
import { isFunction, skipTrivia, stringValue, unwrap } from './syntax/ast.js'
import type { Dialect } from './syntax/dialect.js'
import { hasDirective } from './syntax/prologue.js'
import { Tokenizer } from './syntax/tokens.js'

export const OVERLOADING = 'use operator overloading'
export const GRAPH = 'use computation graph'
export const NATIVE = 'use native operators'
/**
 * Marks a function whose text is sent elsewhere, so that its helpers are written inside it. It turns
 * nothing on and, unlike the three above, is not removed: `formula eject` needs it to the end.
 */
export const STANDALONE = 'use standalone'
/** TypeGPU turns such a function into a shader, and must see its operators as written. */
const GPU = 'use gpu'

const PLACES = {
  [OVERLOADING]: 'the file or of a function body',
  [GRAPH]: 'the file',
  [NATIVE]: 'a function body',
  [STANDALONE]: 'a function body',
}
type DirectiveText = keyof typeof PLACES

/** Whether the compiler removes a directive. */
export const isOwnDirective = (text: string) => text !== STANDALONE && Object.hasOwn(PLACES, text)

const LEADING_STATEMENTS = 3
const MAX_TYPOS = 3
const CANDIDATE = /['"`]\s*(use[^'"`\n]{10,30})(?=['"`])/gi

export interface Directives {
  /**
   * Whether the file has a directive that turns overloading or graphs on. Either one has its graphs
   * compiled.
   */
  marked: boolean
  /** For each program or function that has a directive, whether it turns overloading on or off. */
  regions: Map<Node, boolean>
  statements: ExpressionStatement[]
  errors: Diagnostic[]
}

/** A quick test on the text alone: where it fails, the file need not be parsed. */
export function mayHoldDirective(code: string): boolean {
  for (const match of code.matchAll(CANDIDATE)) {
    const directive = nearestDirective(match[1]!)
    if (directive && directive !== STANDALONE) return true
  }
  return false
}

/** For a file that does not parse: whether a directive starts a statement, or is only mentioned. */
export function looksMarked(code: string, dialect: Dialect): boolean {
  const tokens = new Tokenizer(code, dialect)
  let startsStatement = true
  for (let kind = tokens.next(); kind; kind = tokens.next()) {
    startsStatement ||= tokens.afterOperand && tokens.onNewLine
    const { start, end } = tokens
    if (kind === 'string' && startsStatement && mayHoldDirective(code.slice(start, end))) {
      if (!/[:,]/.test(code.charAt(skipTrivia(code, end)))) return true
    }
    startsStatement = kind === 'semicolon' || tokens.opensBlock()
  }
  return false
}

export function nearestDirective(text: string): DirectiveText | undefined {
  const letters = (words: string) => words.toLowerCase().replace(/[\s_-]/g, '')
  const found = letters(text)
  if (!found.startsWith('use')) return undefined
  return ([OVERLOADING, GRAPH, NATIVE, STANDALONE] as const).find(
    (directive) => distance(found, letters(directive)) <= MAX_TYPOS,
  )
}

export function findDirectives(code: string, nodes: readonly Node[]): Directives {
  const found: Directives = { marked: false, regions: new Map(), statements: [], errors: [] }
  const shaders: Node[] = []
  for (const statement of nodes) {
    if (statement.type !== 'ExpressionStatement') continue
    const holder = statement.parent!.parent
    if (statement.directive === GPU && holder && isFunction(holder)) shaders.push(holder)
    const { start, end } = statement.expression
    const text = stringValue(unwrap(statement.expression))
    const directive = text !== undefined && nearestDirective(text)
    if (!directive) continue

    const written = code.slice(start, end)
    const owner = ownerOf(statement, directive)
    const overloads = directive === OVERLOADING
    if (written !== `'${directive}'` && written !== `"${directive}"`) {
      found.errors.push(diagnostic('directive-misspelt', statement, { found: written, directive }))
    } else if (!owner) {
      const place = PLACES[directive]
      found.errors.push(diagnostic('directive-misplaced', statement, { directive, place }))
    } else if (directive === STANDALONE) {
      continue
    } else if (directive !== GRAPH && found.regions.get(owner) === !overloads) {
      found.errors.push(diagnostic('directive-conflict', statement, {}))
    } else {
      found.statements.push(statement)
      found.marked ||= directive !== NATIVE
      if (directive !== GRAPH) found.regions.set(owner, overloads)
    }
  }
  for (const shader of shaders) if (!found.regions.has(shader)) found.regions.set(shader, false)
  return found
}

function ownerOf(statement: ExpressionStatement, directive: DirectiveText): Node | undefined {
  const parent = statement.parent!
  const inPrologue = typeof statement.directive === 'string'
  if (parent.type === 'Program') {
    const leads = inPrologue || parent.body.slice(0, LEADING_STATEMENTS).includes(statement)
    return leads && (directive === OVERLOADING || directive === GRAPH) ? parent : undefined
  }
  const owner = parent.parent!
  return inPrologue && directive !== GRAPH && isFunction(owner) ? owner : undefined
}

/** A module that throws when it is loaded, so that a file which no plugin compiled cannot run. */
export const COMPILED = 'unplugin-formula/compiled'

/**
 * Whether a statement imports `COMPILED`. `require` counts too, since an earlier tool may have
 * converted the import.
 */
export function importsCompiled(statement: Node): boolean {
  if (statement.type === 'ImportDeclaration') return statement.source.value === COMPILED
  const call = statement.type === 'ExpressionStatement' && statement.expression
  if (!call || call.type !== 'CallExpression' || call.callee.type !== 'Identifier') return false
  return (
    call.callee.name === 'require' && call.arguments.some((one) => stringValue(one) === COMPILED)
  )
}

/**
 * Whether the nearest directive around a node turns overloading on, or `undefined` if there is
 * none. A function's directive covers its parameters.
 */
export function regionAt(node: Node, { regions }: Directives): boolean | undefined {
  for (let outer: Node | null | undefined = node; outer; outer = outer.parent) {
    const overloads = regions.get(outer)
    if (overloads !== undefined) return overloads
  }
  return undefined
}

export const isStandalone = (node: Node) =>
  isFunction(node) && !!node.body && hasDirective(node.body, STANDALONE)

/** Whether a node lies in a `'use standalone'` function, where the file's names are out of reach. */
export function isInStandalone(node: Node): boolean {
  for (let outer = node.parent; outer; outer = outer.parent) if (isStandalone(outer)) return true
  return false
}

export const overloadsAt = (node: Node, directives: Directives) =>
  regionAt(node, directives) ?? false

/**
 * Removes statements, leaving a semicolon where the previous statement has none of its own. It
 * never leaves an empty statement, which would end the prologue ahead of a `'use strict'`.
 */
export function removeStatements(statements: readonly Node[], rewrite: Rewrite): void {
  const removed = new Set<Node>(statements)
  for (const statement of statements) {
    const { body } = statement.parent as Node & { body: Node[] }
    const previous = body[body.indexOf(statement) - 1]
    const isOpen = previous && !removed.has(previous) && rewrite.source[previous.end - 1] !== ';'
    rewrite.replace(statement, isOpen ? ';' : '')
  }
}
