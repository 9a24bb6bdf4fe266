// Which parameters a node reads, from the text of its functions, which is there compiled or not.
// The answer is exact or absent.
import type { GraphNode } from './node.js'
import { isGroup, itemsOf, tokenise, type Group, type Token } from './tokens.js'

/**
 * How a parameter is read: by a pattern in the function's head, with or without a default value, or
 * in its body or its fallback, where the read may never be reached.
 */
type Read = 'needed' | 'defaulted' | 'possible'
export type ParameterReads = Map<string, Read>

const WORD = /^[\p{ID_Continue}$]+$/u

/** The name in `name`, `'name'` or `['name']`. */
function nameOf(token: Token | undefined): string | undefined {
  const isComputed = isGroup(token, '[')
  const text = isComputed ? token.tokens.length === 1 && token.tokens[0] : token
  if (typeof text !== 'string') return undefined
  if (/^["'][^\\]*$/.test(text)) return text.slice(1, -1)
  return WORD.test(text) && (!isComputed || /^\d+$/.test(text)) ? text : undefined
}

const note = (reads: ParameterReads, name: string | undefined, how: Read) =>
  name !== undefined && (reads.has(name) || !!reads.set(name, how))

/** Adds the names in `{ a, b: c = 1 }`, and tells whether that is all that the pattern takes. */
const readPattern = (pattern: Group, reads: ParameterReads, how: Read) =>
  itemsOf(pattern).every((property) =>
    note(reads, nameOf(property[0]), property.includes('=') ? 'defaulted' : how),
  )

const isParameter = (list: Token, name: string) =>
  list === name || (isGroup(list, '(') && itemsOf(list).some(([first]) => first === name))

/** The place of the last token of an arrow function's body, which starts at `start`. */
function endOfBody({ bracket, tokens }: Group, start: number): number | undefined {
  if (isGroup(tokens[start], '{')) return start
  // Among statements, a line break may end it.
  if (bracket === '{') return undefined
  let end = start
  for (let conditions = 0; end < tokens.length; end++) {
    const token = tokens[end]
    conditions += token === '?' ? 1 : token === ':' ? -1 : 0
    if (token === ',' || token === ';' || conditions < 0) break
  }
  return end - 1
}

/** Adds what is read of the variable `name`, and tells whether it has no other use. */
function readUses(group: Group, name: string, reads: ParameterReads): boolean {
  const { bracket, tokens } = group
  for (let at = 0; at < tokens.length; at++) {
    const token = tokens[at]!
    const [before, next, second] = [tokens[at - 1], tokens[at + 1], tokens[at + 2]]
    if (next === '=>' && isParameter(token, name)) {
      // An inner function has a parameter of the same name.
      const end = endOfBody(group, at + 2)
      if (end === undefined) return false
      at = end
    } else if (typeof token === 'object') {
      if (!readUses(token, name, reads)) return false
    } else if (token === name && before !== '.' && before !== '?.') {
      if (bracket === '{' && next === ':' && (before ?? ',') === ',') continue
      const source = tokens[at - 2]
      const isKnown =
        next === '.' || next === '?.' || isGroup(next, '[')
          ? note(reads, nameOf(typeof next === 'string' ? second : next), 'possible')
          : before === '=' && isGroup(source, '{') && readPattern(source, reads, 'possible')
      if (!isKnown) return false
    }
  }
  return true
}

const mentionsAll = (token: Token): boolean =>
  typeof token === 'object' ? token.tokens.some(mentionsAll) : /^(?:arguments|eval)$/.test(token)

const BLOCK_KEYWORDS: readonly unknown[] = ['if', 'for', 'while', 'switch', 'catch']

/** Whether the tokens hold a function, a method, an accessor or a class. */
const hasFunction = (tokens: Token[]): boolean =>
  tokens.some((token, i) =>
    typeof token === 'string'
      ? token === '=>' || token === 'class'
      : hasFunction(token.tokens) ||
        (token.bracket === '(' &&
          isGroup(tokens[i + 1], '{') &&
          !BLOCK_KEYWORDS.includes(tokens[i - 1])),
  )

/**
 * Adds what `fn` reads of its argument at `position`, and tells whether that is all. `lateNames`
 * receives the names that an inner function or a generator may read after `fn` has returned.
 */
function readFunction(
  fn: object,
  position: number,
  reads: ParameterReads,
  lateNames: string[],
): boolean {
  const text = Function.prototype.toString.call(fn)
  const tokens = /\[native code]\s*}$/.test(text) ? undefined : tokenise(text)
  if (!tokens || tokens.some(mentionsAll)) return false
  const at = tokens.findIndex((token, i) => isGroup(token, '(') || tokens[i + 1] === '=>')
  const list = tokens[at]
  if (!list) return false
  const parameters = typeof list === 'string' ? [[list]] : itemsOf(list)
  if (parameters.slice(0, position + 1).some(([first]) => first === '...')) return false

  const [parameter] = parameters[position] ?? []
  if (!parameter) return true
  if (typeof parameter === 'object') {
    const how = position === 0 ? 'needed' : 'possible'
    return isGroup(parameter, '{') && readPattern(parameter, reads, how)
  }
  // The default value of a later parameter may read this one.
  const later = parameters.slice(position + 1).flatMap((one) => [...one, ','])
  const body = [...later, ...tokens.slice(at + (tokens[at + 1] === '=>' ? 2 : 1))]
  const bodyReads: ParameterReads = new Map()
  const isComplete = readUses({ bracket: '(', tokens: body }, parameter, bodyReads)
  for (const [name, how] of bodyReads) note(reads, name, how)
  if (tokens.slice(0, at).includes('*') || hasFunction(body)) lateNames.push(...bodyReads.keys())
  return isComplete
}

interface NodeReads {
  reads: ParameterReads
  /** The names in `reads` that may be read after the node has returned. */
  lateNames: string[]
  isComplete: boolean
}

const nodeReadsCache = /* @__PURE__ */ new WeakMap<GraphNode, NodeReads>()

/** What a node and its fallback can read. Unless `isComplete`, they may read more. */
export function readsOf(node: GraphNode): NodeReads {
  const cached = nodeReadsCache.get(node)
  if (cached) return cached
  const { fn, fallback, feed } = node
  const reads: ParameterReads = new Map()
  const lateNames: string[] = []
  let isComplete = readFunction(fn, 0, reads, lateNames)
  // The compiler also follows a computed key to its constant, and sees the text before a bundler.
  if (!isComplete && node.reads && !feed) {
    for (const name of node.reads) note(reads, name, 'possible')
    isComplete = true
  }
  if (fallback && !readFunction(fallback, 1, reads, lateNames)) isComplete = false
  const result = { reads, lateNames, isComplete }
  nodeReadsCache.set(node, result)
  return result
}
