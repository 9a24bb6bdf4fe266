import type { AssignmentExpression, BinaryExpression, Node, PrivateInExpression } from 'oxc-parser'
import type { Span } from '../diagnostics/diagnostic.js'
import type { ResolvedOptions } from '../options.js'
import { skipTrivia } from '../syntax/ast.js'

/** One method to try. */
export interface Candidate {
  key: string
  /**
   * The index of the operand whose method is called. A binary method gets the other as its
   * argument.
   */
  receiver: 0 | 1
  negated?: true
}

export interface Operator {
  /** Its name in generated identifiers, such as `add`. */
  name: string
  /** Its source text, such as `+`. */
  token: string
  kind: 'arithmetic' | 'compound' | 'ordering' | 'equality' | 'in' | 'unary' | 'not' | 'update'
  /** In the order tried. The native operator comes after them. */
  candidates: readonly [Candidate, ...Candidate[]]
}

export const DEFER_KEY = 'defer'

const left = (key: string): Candidate => ({ key, receiver: 0 })
const right = (key: string): Candidate => ({ key, receiver: 1 })
const negated = (candidate: Candidate): Candidate => ({ ...candidate, negated: true })

function operator(
  name: string,
  token: string,
  kind: Operator['kind'],
  ...candidates: [Candidate, ...Candidate[]]
): Operator {
  return { name, token, kind, candidates }
}

const ARITHMETIC = Object.entries({
  add: '+',
  sub: '-',
  mul: '*',
  div: '/',
  mod: '%',
  pow: '**',
  and: '&',
  or: '|',
  xor: '^',
  shl: '<<',
  shr: '>>',
  ushr: '>>>',
})

function equalities(name: string, equal: string, unequal: string): Operator[] {
  const asEqual = [left(equal), right(equal)] as const
  return [
    operator(`${name}Eq`, equal, 'equality', ...asEqual),
    operator(
      `${name}Ne`,
      unequal,
      'equality',
      left(unequal),
      right(unequal),
      ...asEqual.map(negated),
    ),
  ]
}

const byToken = (operators: Operator[]): ReadonlyMap<string, Operator> =>
  new Map(operators.map((entry) => [entry.token, entry]))

export const BINARY = byToken([
  ...ARITHMETIC.map(([name, op]) => operator(name, op, 'arithmetic', left(op), right(`r${op}`))),
  operator('lt', '<', 'ordering', left('<'), right('>')),
  operator('le', '<=', 'ordering', left('<='), right('>=')),
  operator('gt', '>', 'ordering', left('>'), right('<')),
  operator('ge', '>=', 'ordering', left('>='), right('<=')),
  ...equalities('loose', '==', '!='),
  ...equalities('strict', '===', '!=='),
  operator('in', 'in', 'in', right('in')),
])

export const COMPOUND = byToken(
  ARITHMETIC.map(([name, op]) =>
    operator(`${name}Assign`, `${op}=`, 'compound', left(`${op}=`), left(op), right(`r${op}`)),
  ),
)

export const UNARY = byToken([
  operator('minus', '-', 'unary', left('minus')),
  operator('plus', '+', 'unary', left('plus')),
  operator('invert', '~', 'unary', left('~')),
  operator('not', '!', 'not', left('!')),
])

export const UPDATE = byToken([
  operator('inc', '++', 'update', left('++')),
  operator('dec', '--', 'update', left('--')),
])

/** Every key that a method can stand under, without a namespace. */
export const OPERATOR_KEYS: ReadonlySet<string> = new Set(
  [BINARY, COMPOUND, UNARY, UPDATE].flatMap((table) =>
    [...table.values()].flatMap(({ candidates }) => candidates.map(({ key }) => key)),
  ),
)

const KEY_NAMES = new Map(
  [BINARY, COMPOUND, UNARY, UPDATE].flatMap((table) =>
    [...table.values()].flatMap(({ name, kind, candidates: [own, next] }): [string, string][] =>
      kind === 'arithmetic'
        ? [
            [own.key, `${name}Key`],
            [next!.key, `${name}RightKey`],
          ]
        : [[own.key, `${name}Key`]],
    ),
  ),
)

/** A name for a variable that holds a key. */
export const keyName = (key: string): string => KEY_NAMES.get(key) ?? key

/** `+` for `+=`. */
export function nativeToken({ kind, token }: Operator): string {
  return kind === 'compound' ? token.slice(0, -1) : token
}

/** The name in the symbol registry. `defer` is the same in every namespace. */
export function registeredName(key: string, namespace: string | false): string {
  return namespace && key !== DEFER_KEY ? `${namespace}/${key}` : key
}

/** The overloadable operator that a node applies, whatever its operands are. */
export function operatorOf(
  node: Node,
  equality: ResolvedOptions['equality'],
): Operator | undefined {
  switch (node.type) {
    case 'BinaryExpression': {
      const found = BINARY.get(node.operator)
      if (found?.kind !== 'equality')
        return node.left.type === 'PrivateIdentifier' ? undefined : found
      const mode = node.operator.length === 2 ? 'loose' : 'strict'
      return equality === mode || equality === 'both' ? found : undefined
    }
    case 'AssignmentExpression':
      return COMPOUND.get(node.operator)
    case 'UnaryExpression':
      return UNARY.get(node.operator)
    case 'UpdateExpression':
      return UPDATE.get(node.operator)
    default:
      return undefined
  }
}

/** Where the operator of a binary, assignment, unary or update expression is written. */
export function operatorSpan(code: string, node: Node): Span {
  const { length } = (node as Node & { operator: string }).operator
  let start = node.start
  if (node.type === 'UpdateExpression') {
    if (!node.prefix) start = node.end - length
  } else if (node.type !== 'UnaryExpression') {
    const { left: first } = node as BinaryExpression | PrivateInExpression | AssignmentExpression
    // The parser drops the parentheses around an assignment's target.
    start = skipTrivia(code, first.end)
    while (code[start] === ')') start = skipTrivia(code, start + 1)
  }
  return { start, end: start + length }
}
