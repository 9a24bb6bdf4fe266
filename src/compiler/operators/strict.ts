// Generates the code of the checks behind the `strict` option.
import { COPY_TEST_KEY } from '../../runtime/operators/protocol.js'
import { NUMERIC_TEXT } from '../numeric-text.js'
import { installerOf, PRESET_PATH } from '../presets/imports.js'
import { PRESETS } from '../presets/index.js'
import type { Helpers } from './helpers.js'
import { OPERATOR_KEYS, type Operator } from './table.js'

export const checksOperands = ({ options }: Helpers, { kind }: Operator) =>
  !!options.strict && kind !== 'equality' && kind !== 'in' && kind !== 'not'

/**
 * The check to run before the native operator. It may replace each operand by its primitive value.
 * `entry` is the helper that the user's code called, at which an error's stack trace is cut.
 */
export function checkedOperands(
  helpers: Helpers,
  operator: Operator,
  operands: readonly string[],
  entry: string,
): string {
  if (!checksOperands(helpers, operator)) return ''
  const { token, candidates } = operator
  const keys = operands.map(
    (_, index) => candidates.findLast(({ receiver }) => receiver === index)!.key,
  )
  const words = `'${[token, ...keys].join(' ')}'`
  const list = operands.join(', ')
  const { strict } = helpers.options
  const anyObject = operands.map((operand) => helpers.isObject(operand)).join(' || ')
  const call = `${declareCheck(helpers)}(${entry}, ${words}, ${list})`
  return `(${anyObject}) && ${strict === 'auto' ? call : `([${list}] = ${call})`}`
}

const BY_STRING = "', so its string would be used'"

/**
 * Declares the check of the `strict` mode in use. In every mode, a numeric string is not joined to
 * an object that has operators.
 */
function declareCheck(helpers: Helpers): string {
  const { strict } = helpers.options
  const writeRest =
    strict === 'auto'
      ? writeAutoCheck
      : strict === 'always'
        ? writeBuiltInCheck
        : writeConversionCheck
  return helpers.function('strict', () => [
    'entry, words, ...operands',
    `const [token, ...keys] = words.split(' '), adds = keys[1] && token[0] === '+';
const text = adds && operands.find((a) => typeof a === 'string'), joins = typeof text === 'string';
const refuse = (index, cause) => {
  ${refuseOperand(helpers)}
};
const refuseOverloading = (cause) => operands.forEach((a, index) => ${overloadTest(helpers)}(a) && refuse(index, cause));
if (joins && ${NUMERIC_TEXT}.test(text))
  refuseOverloading(", so the numeric string '" + text + "' would be joined as text");`,
    writeRest(helpers),
  ])
}

/**
 * Declares `overloads(a)`: whether an object has a method for any operator, or would have one if it
 * came from the copy of its library that a preset was applied to.
 */
function overloadTest(helpers: Helpers): string {
  const namespace = helpers.options.symbolsNamespace ? `${helpers.registered('')} + ` : ''
  const keys = `${KEY_LIST}\n  .map((key) => ${helpers.global('Symbol')}.for(${namespace}key))`
  return helpers.function('overloads', (self) => [
    'a',
    `const keys = ${self}.keys || (${self}.keys = ${keys});`,
    `return ${helpers.isObject('a')} && (keys.some((key) => typeof a[key] === 'function') || ${writeCopyTest(helpers, 'a')});`,
  ])
}

const writeCopyTest = (helpers: Helpers, operand: string) =>
  `globalThis?.[${helpers.global('Symbol')}.for('${COPY_TEST_KEY}')]?.(${operand})`

/**
 * The check for `strict: 'auto'`. It converts nothing, so an object that overloads nothing reaches
 * the native operator untouched. Dates are compared and subtracted as numbers, whatever they overload.
 */
function writeAutoCheck(helpers: Helpers): string {
  const areNumbers = `operands.every((a) => !${helpers.isObject('a')} || a instanceof ${helpers.global('Date')})`
  return `if (adds ? !joins : !${areNumbers}) refuseOverloading('');`
}

/**
 * The check for `strict: 'always'`. A date or a boxed primitive passes, unless it has operators and
 * would be used as a string. Any other object passes only in a comparison or under unary `+`, and
 * only if it converts to a number. The check converts each operand itself, so that this happens once.
 */
function writeBuiltInCheck(helpers: Helpers): string {
  return `return joins ? operands : operands.map((a, index) => {
  if (!${helpers.isObject('a')}) return a;
  const isBuiltIn = / (Date|Number|BigInt|String|Boolean|Symbol)]/.test({}.toString.call(a));
  const value = (isBuiltIn || /^([<>]=?|plus)$/.test(keys[0])) &&
    (a[${helpers.global('Symbol')}.toPrimitive]?.(adds ? 'default' : 'number') ?? a.valueOf?.());
  return typeof value === 'number' ||
    isBuiltIn && (typeof value !== 'string' || keys[0] === 'plus' || !${overloadTest(helpers)}(a))
    ? value : refuse(index, isBuiltIn ? ${BY_STRING} : '');
});`
}

/**
 * The check for `strict: true`. It converts an object that has operators itself, once, since only
 * the primitive shows whether the result would come from a string. Methods of the root of a
 * prototype chain, which is `Object.prototype` in any realm, do not count as the object's own.
 */
function writeConversionCheck(helpers: Helpers): string {
  const [object, symbol] = [helpers.global('Object'), helpers.global('Symbol')]
  const isObject = helpers.isObject('a')
  return `if (joins && typeof operands[0] === 'string') return operands;
const converts = (a, parent = ${object}.getPrototypeOf(a)) =>
  ['valueOf', 'toString', ${symbol}.toPrimitive].some((key) => ({}).hasOwnProperty.call(a, key)) ||
  parent && ${object}.getPrototypeOf(parent) && converts(parent);
operands.forEach((a, index) => ${isObject} && !converts(a) && refuse(index, ''));
const overloads = operands.map(${overloadTest(helpers)});
if (joins || keys[0] === 'plus' || !overloads.some((one) => one)) return operands;
return operands.map((a, index) => {
  if (!${isObject}) return a;
  const convert = a[${symbol}.toPrimitive];
  let value = convert ? convert.call(a, adds ? 'default' : 'number') : a.valueOf ? a.valueOf() : a;
  if (!convert && ${helpers.isObject('value')}) value = a.toString();
  if (overloads[index] && typeof value === 'string') refuse(index, ${BY_STRING});
  return value;
});`
}

const KEY_LIST = `('${[...OPERATOR_KEYS].join(' ').replace(/(.{80,}?) /, "$1 ' +\n    '")}').split(' ')`

/** A statement that throws for `operands[index]`. */
function refuseOperand(helpers: Helpers): string {
  const type = (operand: string) => `\${${typeName(helpers)}(operands[${operand}])}`
  const types = `type\${keys[1] ? \`s '${type('0')}' and\` : ''} '${type('keys.length - 1')}'`
  const lack = `'${type('index')}' has no '\${keys[index]}' method\${keys[1] ? ' for this operand' : ''}`
  // A preset also recognises the values of its own copy, which have the method and declined.
  const isCovered = `typeof operands[index][${helpers.global('Symbol')}.for(${helpers.registered('+')})] === 'function'`
  const copyRemedy = `!(${isCovered}) && ${writeCopyTest(helpers, 'operands[index]')}`
  const parts = [
    `Operator '\${token}' cannot be applied to ${types}. `,
    lack,
    `\${cause}. \${${copyRemedy} ||\n    ${JSON.stringify(remedyIn(helpers))}}`,
  ]
  return throwing(helpers, `\n    \`${parts.join('` +\n    `')}\``, 'entry')
}

function throwing(helpers: Helpers, message: string, entry: string): string {
  const type = helpers.global('TypeError')
  return `const error = new ${type}(${message});\n  ${type}.captureStackTrace?.(error, ${entry});\n  throw error;`
}

/**
 * The remedy in a strict error. It names only the presets of libraries that the file imports, to
 * save bytes.
 */
function remedyIn({ scope }: Helpers): string {
  let { node } = scope
  while (node.parent) node = node.parent
  const statements = node.type === 'Program' ? node.body : []
  const imported = statements.flatMap((one) =>
    one.type === 'ImportDeclaration' ? one.source.value : [],
  )
  const cures = [...PRESETS.values()]
    .filter(({ name, modules }) =>
      [...modules, PRESET_PATH + name].some((one) => imported.includes(one)),
    )
    .map(
      (preset) =>
        `For ${preset.modules[0]}, import '${PRESET_PATH}${preset.name}', and call its ${installerOf(preset)} on any second copy.`,
    )
  return ["Overload it, import its library's preset, or convert it first.", ...cures].join(' ')
}

/**
 * Under `strict: 'always'`, wraps the result of an equality or `in` method in a check that it is no
 * object.
 */
export function checkedVerdict(helpers: Helpers, { token }: Operator, result: string): string {
  if (helpers.options.strict !== 'always') return result
  const check = refusal(
    helpers,
    'verdict',
    `"The method for '" + token + "' returned an object of type '"`,
    'Return a boolean, or call a named method to build an expression.',
  )
  return `${check}(${result}, '${token}')`
}

/**
 * Declares `truth(value, token)`, which throws if a tested condition is an object, and otherwise
 * returns it.
 */
export function truthCheck(helpers: Helpers): string {
  return refusal(
    helpers,
    'truth',
    `"The condition at '" + token + "' is an object of type '"`,
    "Join such conditions with '&' and '|', and branch with the library's own functions.",
  )
}

function refusal(helpers: Helpers, word: string, subject: string, remedy: string): string {
  const rest = `"', which always counts as true. ${remedy}"`
  return helpers.function(word, (self) => [
    'value, token',
    `if (!${helpers.isObject('value')}) return value;`,
    throwing(helpers, `${subject} + ${typeName(helpers)}(value) +\n  ${rest}`, self),
  ])
}

function typeName(helpers: Helpers): string {
  return helpers.function('typeName', () => [
    'a',
    `if (!${helpers.isObject('a')}) return a === null ? 'null' : typeof a;`,
    "return a.constructor?.name || 'Object';",
  ])
}
