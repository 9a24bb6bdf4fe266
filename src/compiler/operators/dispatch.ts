import { writeColdCall } from './cold-call.js'
import type { Helpers } from './helpers.js'
import { checkedOperands, checkedVerdict, checksOperands, truthCheck } from './strict.js'
import { BINARY, DEFER_KEY, nativeToken, type Candidate, type Operator } from './table.js'

/** An operand of dispatch. Its text has no side effect, so it can be written several times. */
export interface Argument {
  text: string
  /** Whether it is known to be primitive, in which case no method is looked up on it. */
  primitive: boolean
}

/** One occurrence of an operator. */
export interface Use {
  operator: Operator
  /**
   * For `!`: whether its operand is a condition. Under `strict: 'always'`, an object there is an
   * error.
   */
  negatesCondition?: boolean
}

/**
 * A function that all of the file can call. It tries an operator's candidate, and leaves the rest
 * to the next such function, so that a caller can start behind those that it has tried itself:
 *
 *     function add(a, b) { return ⟨a['+'](b) answers⟩ ? r : addRight(a, b) }
 *     function addRight(a, b) { return ⟨b['r+'](a) answers⟩ ? r : a + b }
 */
export function sharedFunction(helpers: Helpers, use: Use, index = 0): string {
  const { operator } = use
  const { kind, candidates } = operator
  if (helpers.isCompact) return compactFunction(helpers, use)
  // After `'+='` declines, `a += b` dispatches as `a + b`. Only the strict error's text differs, so
  // without that check they share functions.
  if (kind === 'compound' && index > 0 && !checksOperands(helpers, operator)) {
    return sharedFunction(helpers, { operator: BINARY.get(nativeToken(operator))! }, index - 1)
  }
  const candidate = candidates[index]
  const step = !candidate ? 'Native' : index === 0 ? '' : linkName(candidate)
  return helpers.function(nameOf(use) + step, (self) => {
    const operands = parametersOf(operator)
    const list = parameterList(helpers, operator, self)
    const native = checkedNative(helpers, use, operands)
    if (!candidate) return [list, `return ${native};`]
    const [test, value] = attempt(helpers, operator, index, operands, 'r', hasMethod)
    const isLast = index === candidates.length - 1
    const rest = isLast
      ? native
      : `${sharedFunction(helpers, use, index + 1)}(${list.replace(/ = .*/, '')})`
    return [
      list,
      index === 0 ? helpers.ready() : '',
      isBinary(operator) ? 'let r;' : '',
      `return ${test}\n  ? ${value} : ${rest};`,
    ]
  })
}

/**
 * The whole dispatch of an operator in one small function. Its helper `ask` returns `[result]`, or
 * `undefined` if there is no method or it declines.
 */
function compactFunction(helpers: Helpers, use: Use): string {
  const { operator } = use
  return helpers.function(nameOf(use), (self) => {
    const ask = helpers.function('ask', () => [
      'a, name, ...other',
      `const key = ${helpers.global('Symbol')}.for(name);`,
      `if (!${methodTest(helpers)}(a, a?.[key])) return;`,
      'const result = a[key](...other);',
      `if (!other.length || result !== ${helpers.symbol(DEFER_KEY)}) return [result];`,
    ])
    const operands = parametersOf(operator)
    const native = nativeOf(helpers, use, operands)
    const attempts = operator.candidates.map((candidate) => {
      const [receiver, ...other] = candidate.receiver === 0 ? operands : operands.toReversed()
      const call = `(r = ${ask}(${[receiver, helpers.registered(candidate.key), ...other].join(', ')}))`
      const test = precondition(operator, candidate, other[0]) + call
      return `if (${test}) return ${answerOf(helpers, operator, candidate, 'r[0]')};`
    })
    return [
      parameterList(helpers, operator, self),
      'let r;',
      operator.kind === 'in' ? '' : `if (${numberTest(operands)}) return ${native};`,
      ...attempts,
      `return ${checkedNative(helpers, use, operands)};`,
    ]
  })
}

const nameOf = (use: Use) => use.operator.name + (use.negatesCondition ? 'Condition' : '')

const linkName = ({ receiver, negated }: Candidate) =>
  (negated ? 'Negated' : '') + (receiver === 0 ? 'Left' : 'Right')

/** The value of `a++`: the object itself if it overloads, and otherwise `a` as a number. */
export function oldValueFunction(helpers: Helpers, operator: Operator): string {
  return helpers.function(`${operator.name}Old`, (self) => [
    'a',
    helpers.ready(),
    `if (${hasMethod(helpers, 'a', operator.token)}) return a;`,
    `return ${after(checkedOperands(helpers, operator, ['a'], self), 'a++')};`,
  ])
}

/**
 * Tries the candidates ahead of `end` in place, where the engine learns the classes of
 * this one operator, and leaves the rest to the shared function:
 *
 *     ⟨a has the method⟩ && ⟨r = a[key](b) is not defer⟩ ? r : addRight(a, b)
 *
 * It gives the branches, to be joined by colons. `result` is a variable that is no operand, and
 * `space` stands before each call.
 */
export function dispatchInPlace(
  helpers: Helpers,
  use: Use,
  operands: readonly Argument[],
  result: string,
  end: number,
  space: string,
): string[] {
  const { operator } = use
  const texts = operands.map(({ text }) => text)
  const branches: string[] = []
  // Whether the last branch can be the native operator. For `++` it cannot, since that would change
  // the variable that holds the operand.
  let isDone = !checksOperands(helpers, operator) && operator.kind !== 'update'
  for (const [index, { receiver }] of operator.candidates.entries()) {
    if (operands[receiver]!.primitive) continue
    if (index >= end) isDone = false
    else
      branches.push(
        attempt(helpers, operator, index, texts, result, hasMethodInPlace, space).join(' ? '),
      )
  }
  if (isDone) return [...branches, nativeOf(helpers, use, texts)]
  return [...branches, writeColdCall(sharedFunction(helpers, use, end), texts)]
}

export const numberTest = (operands: readonly string[]) =>
  operands.map((text) => `typeof ${text} === 'number'`).join(' && ')

const isBinary = ({ kind }: Operator) => kind !== 'unary' && kind !== 'not' && kind !== 'update'

const parametersOf = (operator: Operator) => (isBinary(operator) ? ['a', 'b'] : ['a'])

/**
 * A helper's parameters. Where `strict` may throw, `entry` is the helper that the user's code
 * called, at which the stack trace is cut.
 */
const parameterList = (helpers: Helpers, operator: Operator, self: string) =>
  parametersOf(operator).join(', ') + (checksOperands(helpers, operator) ? `, entry = ${self}` : '')

/**
 * Code that tries one candidate method. `test` calls it and is true unless it is missing or
 * declines, and `value` is then the result.
 */
function attempt(
  helpers: Helpers,
  operator: Operator,
  index: number,
  operands: readonly string[],
  result: string,
  has: typeof hasMethod,
  space = ' ',
): [test: string, value: string] {
  const candidate = operator.candidates[index]!
  const { key, receiver } = candidate
  const other = operands[1 - receiver]
  const call = `${operands[receiver]}[${helpers.key(key)}](${other ?? ''})`
  const test = precondition(operator, candidate, other) + has(helpers, operands[receiver]!, key)
  if (other === undefined) return [test, call]
  // Test `typeof` before comparing with `defer`: JavaScriptCore is slow to compare an object with
  // an unknown value.
  const answers = `typeof (${result} = ${call}) !== 'symbol' || ${result} !== ${helpers.key(DEFER_KEY)}`
  return [`${test} &&${space}(${answers})`, answerOf(helpers, operator, candidate, result)]
}

/**
 * A test that must hold before a method is tried. Equality with `null` or `undefined` is native,
 * and so is `+` with a string on its left.
 */
function precondition({ kind }: Operator, { key }: Candidate, other = ''): string {
  if (kind === 'equality') return `${other} !== null && ${other} !== void 0 && `
  return key === 'r+' && !/^\d/.test(other) ? `typeof ${other} !== 'string' && ` : ''
}

function answerOf(helpers: Helpers, operator: Operator, { negated }: Candidate, result: string) {
  if (operator.kind !== 'equality' && operator.kind !== 'in') return result
  return (negated ? '!' : '!!') + checkedVerdict(helpers, operator, result)
}

/**
 * A test that `value` is an object with the method. `typeof a === 'object'` or `a != null` would
 * make V8 allocate intermediate results that it can otherwise keep in registers. No primitive has
 * `Object.prototype.valueOf`, and comparing that is free once the method's look-up has checked the
 * object's shape.
 */
function hasMethodInPlace(helpers: Helpers, value: string, key: string): string {
  const slowTest = writeColdCall(helpers.objectTest(), [value])
  const isObject = `${value}.valueOf === ${helpers.plainValueOf()} || ${slowTest}`
  return `typeof ${value}?.[${helpers.key(key)}] === 'function' && (${isObject})`
}

export function hasMethod(helpers: Helpers, value: string, key: string): string {
  return `${methodTest(helpers)}(${value}, ${value}?.[${helpers.key(key)}])`
}

/**
 * Declares the helper `can(a, a?.[key])`. It is false for a primitive, whatever methods its
 * prototype has.
 */
export function methodTest(helpers: Helpers): string {
  return helpers.function('can', () => [
    'a, method',
    "return typeof method === 'function' && (typeof a === 'object' || typeof a === 'function');",
  ])
}

export const nativeText = (operator: Operator, [a, b]: readonly string[]): string =>
  b ? `${a} ${nativeToken(operator)} ${b}` : operator.token + a

/** The native operator, for operands that may be objects and so may need the strict truth check. */
function nativeOf(helpers: Helpers, use: Use, operands: readonly string[]): string {
  const checked = use.negatesCondition && [`${truthCheck(helpers)}(${operands[0]}, '!')`]
  return nativeText(use.operator, checked || operands)
}

/**
 * The native operator, after the `strict` check of its operands. They must be variables of a
 * generated function, since the check may assign to them.
 */
const checkedNative = (helpers: Helpers, use: Use, operands: readonly string[]) =>
  after(checkedOperands(helpers, use.operator, operands, 'entry'), nativeOf(helpers, use, operands))

const after = (effect: string, value: string) => (effect ? `(${effect}, ${value})` : value)
