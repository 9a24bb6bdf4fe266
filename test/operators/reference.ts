// The dispatch rules, as plainly as they can be written.
import { isBoxedPrimitive } from 'node:util/types'
import { OPERATOR_KEYS } from '../../src/compiler/operators/table.js'

const DEFER = Symbol.for('defer')
const MIRROR = { '<': '>', '<=': '>=', '>': '<', '>=': '<=' }
const UNARY_KEYS = { '-': 'minus', '+': 'plus' }

const natives = new Map()
function native(code, a, b?) {
  if (!natives.has(code)) natives.set(code, new Function('a', 'b', `return ${code}`))
  return natives.get(code)(a, b)
}

const isObject = (value) => Object(value) === value
const isString = (value) => typeof value === 'string'
const isNumericText = (value) => isString(value) && /^-?[\d.]+$/.test(value)
const has = (value, key) => isObject(value) && typeof value[Symbol.for(key)] === 'function'
const hasOperators = (value) => [...OPERATOR_KEYS].some((key) => has(value, key))
const converts = ({ valueOf, toString }) =>
  valueOf !== Object.prototype.valueOf || toString !== Object.prototype.toString

function first(attempts, otherwise) {
  for (const [receiver, key, other, convert = (result) => result] of attempts) {
    const result = has(receiver, key) ? receiver[Symbol.for(key)](other) : DEFER
    if (result !== DEFER) return convert(result)
  }
  return otherwise()
}

function refuse() {
  throw new TypeError()
}

function checkedAlways(op, operand) {
  if (!isObject(operand)) return operand
  if (!isBoxedPrimitive(operand)) {
    const value = (op in MIRROR || op === 'plus') && operand.valueOf()
    return typeof value === 'number' ? value : refuse()
  }
  const value = operand.valueOf()
  return isString(value) && op !== 'plus' && hasOperators(operand) ? refuse() : value
}

export function referenceFor(strict) {
  function checked(op, ...operands) {
    const concatenates = op === '+' && operands.some(isString)
    if (strict && concatenates && operands.some(isNumericText) && operands.some(hasOperators))
      refuse()
    if (strict === 'auto' && !concatenates && operands.some(hasOperators)) refuse()
    if (strict === 'auto' || (concatenates && isString(operands[0]))) return operands
    if (!strict || (concatenates && strict === 'always')) return operands
    if (strict === 'always') return operands.map((operand) => checkedAlways(op, operand))
    if (!operands.filter(isObject).every(converts)) refuse()
    if (concatenates || op === 'plus' || !operands.some(hasOperators)) return operands
    return operands.map((operand) => {
      const value = isObject(operand) ? operand.valueOf() : operand
      return isString(value) && hasOperators(operand) ? refuse() : value
    })
  }
  const verdict = (result) => (strict === 'always' && isObject(result) ? refuse() : !!result)

  function binary(op, a, b) {
    const plainly = () => native(`a ${op} b`, a, b)
    const otherwise = () => native(`a ${op} b`, ...checked(op, a, b))
    const either = (key, convert) => [
      [a, key, b, convert],
      [b, key, a, convert],
    ]
    if (op === 'in') return first([[b, op, a, verdict]], plainly)
    if (/^[=!]=/.test(op)) {
      if (a == null || b == null) return plainly()
      const negations = op[0] === '!' ? either(op.replace('!', '='), (r) => !verdict(r)) : []
      return first([...either(op, verdict), ...negations], plainly)
    }
    if (op === '+' && isString(a)) return otherwise()
    return first(
      [
        [a, op, b],
        [b, MIRROR[op] ?? `r${op}`, a],
      ],
      otherwise,
    )
  }

  return {
    binary,
    unary(op, a) {
      const key = UNARY_KEYS[op] ?? op
      if (has(a, key)) return a[Symbol.for(key)]()
      return op === '!' ? !a : native(`${op}a`, ...checked(key, a))
    },
    variable: (value, set, isReadOnly) => ({ value, set, isReadOnly }),
    property: (object, key) => ({ value: object[key], set: (value) => (object[key] = value) }),
    compound({ value, set, isReadOnly }, op, b) {
      const result = first([[value, `${op}=`, b]], () => binary(op, value, b))
      return isReadOnly && result === value && has(value, `${op}=`) ? result : set(result)
    },
    update({ value, set }, op, prefix) {
      const [old, now] = has(value, op)
        ? [value, value[Symbol.for(op)]()]
        : native(`[a${op}, a]`, ...checked(op, value))
      set(now)
      return prefix ? now : old
    },
  }
}
