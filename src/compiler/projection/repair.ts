import type { Node } from 'oxc-parser'
import { readSource, type SourceFile } from '../source-file.js'
import { walk } from '../syntax/ast.js'
import { parse, type Dialect } from '../syntax/parse.js'

const FILLERS = ['_', ')', '_)', ']', '}', '_}', '{}', '})', '}}']
/** The most characters that the search for a repair may parse, over all attempts. */
const BUDGET = 4_000_000
const MAX_REPAIRS = 8

interface Attempt {
  text: string
  /** The insertions in the order made. Each offset refers to the text as it was at that step. */
  insertions: { at: number; length: number }[]
  /** The offset in the user's text at which parsing stops, or `Infinity`. */
  reach: number
  errorAt: number
}

export interface Repaired {
  /** The repaired file's tree, with offsets into the user's text. */
  file: SourceFile
  /** Whether a node is all the user's, with no part that the repair inserted. */
  isWhole(node: Node): boolean
}

/**
 * The parser gives no tree for half-typed code, such as `(a + b).` or `f(a * b,`. This completes
 * the text, or blanks lines of it, until there is one.
 */
export function readHalfTyped(code: string, dialect: Dialect): Repaired {
  const file = readSource(code, dialect)
  const asItIs = { file, isWhole: () => true }
  const [error] = file.syntaxErrors
  if (error?.code !== 'syntax-error' || file.program.body.length > 0) return asItIs

  let spent = 0
  const attempt = (text: string, insertions: Attempt['insertions']): Attempt => {
    spent += text.length
    const { program, errors } = parse(text, dialect)
    const errorAt = program.body.length > 0 ? Infinity : (errors.at(-1)?.start ?? Infinity)
    return { text, insertions, errorAt, reach: toOriginal(errorAt, insertions) }
  }
  let best = attempt(code, [])
  for (let round = 0; round < MAX_REPAIRS && best.reach < Infinity; round++) {
    const stuck = best
    for (const [text, insertions] of repairsOf(stuck)) {
      if (best.reach === Infinity || spent > BUDGET) break
      const next = attempt(text, insertions)
      if (next.reach > best.reach) best = next
    }
    if (best === stuck) break
  }
  if (best.reach < Infinity) return asItIs

  const repaired = readSource(best.text, dialect)
  const completed = new Set<Node>()
  const moveBack = (node: Node) => {
    const length = node.end - node.start
    node.start = toOriginal(node.start, best.insertions)
    node.end = toOriginal(node.end, best.insertions)
    if (node.end - node.start !== length) completed.add(node)
  }
  walk(repaired.program, { enter: moveBack })
  return {
    file: { ...repaired, code, syntaxErrors: file.syntaxErrors },
    isWhole: (node) => !completed.has(node),
  }
}

function toOriginal(offset: number, insertions: Attempt['insertions']): number {
  return insertions.reduceRight(
    (moved, { at, length }) => (moved <= at ? moved : Math.max(at, moved - length)),
    offset,
  )
}

type Repair = [text: string, insertions: Attempt['insertions']]

function* repairsOf({ text, insertions, errorAt }: Attempt): Generator<Repair> {
  const endBefore = (offset: number) => text.slice(0, offset).trimEnd().length
  const startOfLine = (offset: number) => text.lastIndexOf('\n', offset - 1) + 1
  const endOfLine = (offset: number) => offset + text.slice(offset).search(/\r?\n|$/)
  const insert = (at: number, filler: string): Repair => [
    text.slice(0, at) + filler + text.slice(at),
    [...insertions, { at, length: filler.length }],
  ]

  // After `a.`, the next line's first word is read as a property, and the error comes later.
  const places = new Set([endBefore(errorAt), endBefore(startOfLine(errorAt)), endOfLine(errorAt)])
  for (const at of places) {
    const closers = closersOf(text.slice(startOfLine(at), at))
    for (const filler of new Set([`_${closers}`, closers || '_', ...FILLERS]))
      yield insert(at, filler)
  }
  for (const at of new Set([errorAt, ...places])) {
    const start = startOfLine(at)
    const end = endOfLine(start)
    const blanked = text.slice(0, start) + ' '.repeat(end - start) + text.slice(end)
    yield [blanked, insertions]
  }
}

const CLOSERS: Record<string, string> = { '(': ')', '[': ']', '{': '}', '${': '}', '`': '`' }

/**
 * The brackets and quotes that would close all that a line opens. This is a guess, which parsing
 * then tests.
 */
function closersOf(line: string): string {
  const open: string[] = []
  for (const [token] of line.matchAll(/'.*?'|".*?"|\$\{|[()[\]{}`]/g)) {
    if (token === open.at(-1)) open.pop()
    else if (token in CLOSERS) open.push(CLOSERS[token]!)
  }
  return open.reverse().join('')
}
