import type { Piece } from '../rewrite.js'
import { openColdCall, writeColdCall } from './cold-call.js'
import { dispatchInPlace, nativeText, numberTest, sharedFunction } from './dispatch.js'
import { LIKE_OPERANDS } from './guesses.js'
import type { Lowering, OperatorContext } from './lowering.js'
import { operandsOf } from './operands.js'
import { atomsOf, type Operation, type Value } from './operation.js'
import { truthCheck } from './strict.js'
import { nativeToken } from './table.js'

/** V8 gives up optimising a function whose bytecode grows too long. */
const MAX_INLINED_PER_FUNCTION = 64

/** The white space before each branch of a step, and before each method call. */
type Spaces = Record<'branch' | 'call', string>
const ONE_LINE: Spaces = { branch: ' ', call: ' ' }
const LINES: Spaces = { branch: '\n    ', call: '\n      ' }

/**
 * Writes an operation: the native operators where the operands pass a quick test, and dispatch
 * otherwise.
 */
export function writeOperation(
  operation: Operation,
  lowering: Lowering,
  context: OperatorContext,
): Piece[] {
  const { node, store } = operation
  let dispatch = writeDispatch(operation, lowering, context)
  const tested = lowering.conditions?.tested(node)
  if (tested) {
    const text = `${truthCheck(context.helpers)}(`
    dispatch = [{ text, origin: operation.origin }, ...dispatch, `, '${tested}')`]
  }
  const test = !context.plain && !lowering.operands.looksOverloaded(node) && nativeTest(operation)
  if (!test) return dispatch
  const native = writeNative(operation)
  return [
    { text: `${test} ? `, origin: node.start },
    ...(store ? store.native(native) : native),
    ' : ',
    ...dispatch,
  ]
}

function nativeTest(operation: Operation): string | undefined {
  const { operator, operands } = operation
  const first = operands[0]!
  if (operator.kind === 'in') return undefined
  if (operator.kind === 'not' && !('size' in first)) return `!${first.text}`
  // Test the operands last to first: the value computed last is still in the engine's accumulator.
  const unknown = atomsOf(operation)
    .filter(({ primitive }) => !primitive)
    .reverse()
  return numberTest([...new Set(unknown.map(({ text }) => text))])
}

function writeNative({ operator, operands, origin }: Operation, pieces: Piece[] = []): Piece[] {
  for (const [index, operand] of operands.entries()) {
    if (operands.length === 1) pieces.push({ text: operator.token, origin })
    if (index === 1) pieces.push({ text: ` ${nativeToken(operator)} `, origin })
    if ('size' in operand) {
      pieces.push('(')
      writeNative(operand, pieces)
      pieces.push(')')
    } else pieces.push(operand)
  }
  return pieces
}

/**
 * Writes the dispatch of an operation, in one of three places. Engines collect type feedback per
 * site, and inline only so much into one function. So dispatch that is likely to run is written in
 * place. Where numbers are likelier, it goes to a function for that site alone, which keeps the
 * user's function small. Where numbers are almost certain, it calls the shared functions.
 */
export function writeDispatch(
  operation: Operation,
  lowering: Lowering,
  context: OperatorContext,
): Piece[] {
  const { node, store, size } = operation
  const { temporaries, call } = context
  const { live } = temporaries
  let pieces: Piece[]
  if (context.plain || lowering.operands.looksNative(node)) {
    const whole = store?.shared(callShared(operation.operands[1]!, context, false), !context.plain)
    if (whole) return whole
    pieces = callShared(operation, context, !context.plain)
  } else if (
    call.inlined !== undefined &&
    call.inlined < MAX_INLINED_PER_FUNCTION &&
    isWorthInlining(operation, lowering, context)
  ) {
    call.inlined += size
    const steps = writeSteps(operation, lowering, context, () => temporaries.take(), ONE_LINE)
    pieces = steps.flatMap((step, index) => (index > 0 ? [', ', step] : [step]))
    if (steps.length > 1) pieces = ['(', ...pieces, ')']
  } else pieces = callSite(operation, lowering, context)
  if (store) pieces = store.dispatched(pieces, () => temporaries.take())
  temporaries.live = live
  return pieces
}

/**
 * Whether to write dispatch in place. Even if it never runs, it lengthens its function, which the
 * engine may then not inline.
 */
function isWorthInlining(
  operation: Operation,
  lowering: Lowering,
  context: OperatorContext,
): boolean {
  const facts = lowering.operands
  if (facts.looksOverloaded(operation.node)) return true
  if (leansNumeric(operation, lowering) || facts.isCoordinate(operation.node)) return false
  const isAlgebra = /^(?:[-+/]|\*\*?)=?$/.test(operation.operator.token)
  return context.inLoop || (isAlgebra && facts.expectsObjects(operation.node))
}

/**
 * Whether an operation is probably on numbers: a loop's bound, coordinates, or a sum that starts
 * from a number.
 */
function leansNumeric({ node, operator, operands }: Operation, lowering: Lowering): boolean {
  const facts = lowering.operands
  const needsLikeOperands = !/^[*/]/.test(operator.token)
  return operandsOf(node).some((written, index) => {
    const operand = operands[index]!
    if (needsLikeOperands && facts.looksPrimitive(written)) return true
    if ('size' in operand) return leansNumeric(operand, lowering)
    return facts.startsNumeric(written) || (needsLikeOperands && facts.isCoordinate(written))
  })
}

function callShared(
  value: Value,
  context: OperatorContext,
  isCold: boolean,
  pieces: Piece[] = [],
): Piece[] {
  if (!('size' in value)) pieces.push(value.text)
  else {
    const name = sharedFunction(context.helpers, value)
    pieces.push({ text: isCold ? openColdCall(name) : `${name}(`, origin: value.origin })
    for (const [index, operand] of value.operands.entries()) {
      if (index > 0) pieces.push(', ')
      callShared(operand, context, false, pieces)
    }
    pieces.push(')')
  }
  return pieces
}

function callSite(operation: Operation, lowering: Lowering, context: OperatorContext): Piece[] {
  const { helpers } = context
  const { origin } = operation
  const isLiteral = (text: string) => /^(?:[\d.('"]|(?:null|true|false)$)/.test(text)
  const texts = atomsOf(operation).map(({ text }) => text)
  const values = [...new Set(texts.filter((text) => !isLiteral(text)))]
  // Parameters are named after their arguments, except for the words that cannot name a parameter.
  const rename = (text: string) =>
    /^(?:this|await|yield)$/.test(text) ? helpers.prefix + text : text
  const variables: string[] = []
  const newVariable = () => {
    variables.push(`${helpers.prefix}v${variables.length}`)
    return variables.at(-1)!
  }
  const steps = writeSteps(operation, lowering, context, newVariable, LINES, rename)
  const name = helpers.site(context.call.name(), values.map(rename), [
    { text: `let ${variables.join(', ')};`, origin },
    ...steps.map(({ text, origin: at }, index) => ({
      text: `\n  ${index === steps.length - 1 ? 'return ' : ''}${text};`,
      origin: at,
    })),
  ])
  return [{ text: writeColdCall(name, values), origin }]
}

/** A step for each operator. The last is the value of the whole, and the others are assignments. */
function writeSteps(
  root: Operation,
  { operands: facts }: Lowering,
  { helpers }: OperatorContext,
  newVariable: () => string,
  spaces: Spaces,
  rename = (text: string) => text,
): { text: string; origin: number }[] {
  const steps: { text: string; origin: number }[] = []
  const spare: string[] = []

  const write = (operation: Operation, mustDispatch: boolean): string => {
    const { node, operator, operands, origin } = operation
    const written = operandsOf(node)
    const expectsObjects = mustDispatch || facts.looksOverloaded(node)
    const areAlike = written.length === 1 || LIKE_OPERANDS.test(operator.token)
    const texts = operands.map((operand) => {
      if (!('size' in operand)) return rename(operand.text)
      return write(operand, expectsObjects && areAlike && !facts.looksPrimitive(operand.node))
    })
    const result = spare.pop() ?? newVariable()
    spare.push(...texts.filter((_, index) => 'size' in operands[index]!))

    const given = texts.map((text, index) => ({
      text,
      primitive: facts.isPrimitive(written[index]!),
    }))
    const branches: string[] = []
    const shared = () => writeColdCall(sharedFunction(helpers, operation), texts)
    if (!expectsObjects && operator.kind !== 'in') {
      const unproven = given.filter(({ primitive }) => !primitive).map(({ text }) => text)
      branches.push(`${numberTest(unproven)} ? ${nativeText(operator, texts)}`)
    }
    const { end, leftIsNumber } = chooseCandidates(operation, facts, expectsObjects)
    if (leftIsNumber) {
      branches.push(`typeof ${texts[0]} !== 'number' ? ${shared()}`)
      given[0]!.primitive = true
    }
    if (end === 0) branches.push(shared())
    else branches.push(...dispatchInPlace(helpers, operation, given, result, end, spaces.call))
    const value = branches.join(`${spaces.branch}: `)
    steps.push({ text: operation === root ? value : `${result} = ${value}`, origin })
    return result
  }
  write(root, true)
  return steps
}

/**
 * Chooses which of an operator's candidates are tried in place: those before `end`. With
 * `leftIsNumber`, a test that the left operand is a number comes first, and its methods are
 * skipped.
 */
function chooseCandidates(
  { node, operator }: Operation,
  facts: Lowering['operands'],
  expectsObjects: boolean,
): { end: number; leftIsNumber?: boolean } {
  if (!expectsObjects && facts.looksNative(node)) return { end: 0 }
  const [left, right] = operandsOf(node)
  const all = operator.candidates.length
  const reflected = operator.candidates.findIndex(({ receiver }) => receiver === 1)
  if (reflected <= 0 || operator.kind === 'equality' || facts.isPrimitive(left)) return { end: all }
  if (facts.looksPrimitive(left)) return { end: all, leftIsNumber: true }
  // In a product of unknown operands, the object is as often on the right as on the left.
  const leansLeft =
    operator.token !== '*' || facts.looksObject(left) || facts.looksPrimitive(right!)
  return { end: leansLeft ? reflected : all }
}
