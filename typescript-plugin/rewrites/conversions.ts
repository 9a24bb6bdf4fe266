// Reads a preset's rules backwards, to find the operator that a call stands for.
import type { CallExpression, Node } from 'oxc-parser'
import type { ResolvedOptions } from '../../src/compiler/options.js'
import type { Rule } from '../../src/compiler/presets/description.js'
import type { OperandType } from '../../src/compiler/projection/operand-types.js'
import { holds, isFunction, unwrap } from '../../src/compiler/syntax/ast.js'
import { isDiscarded } from '../../src/compiler/syntax/uses.js'
import { floatMeeting } from '../pitfalls/floats.js'
import { isCopy } from '../pitfalls/presets.js'
import { isTruncated } from '../pitfalls/shaders.js'
import type { TypedFile } from '../pitfalls/typed-file.js'
import type { Kind } from '../resolver/values.js'

export interface Conversion {
  kind: Kind
  token: string
  left: Node
  /** Absent for a unary operator, whose operand is `left`. */
  right?: Node | undefined
  /** The class in which the right operand must be wrapped, if it may be a string. */
  wrapper?: string | undefined
  /** The imported function that the call named. */
  imported?: string | undefined
}

export const REASONS = {
  text: 'a string operand, where the class is not imported',
  equality: "a test for equality, while the 'equality' option is off",
  arguments: 'a further argument, such as a rounding',
  optional: 'an optional chain',
  inPlace: 'a change in place',
  order: 'an argument that could change the object that was cloned',
  float: 'a fraction in plain numbers, which would be a pitfall',
  operand: 'an operand that no operator takes',
  checked: 'an operand that the operator would check, and the method does not',
  copy: 'a class from a second copy of its library',
  unused: 'a result that is not used',
  native: 'a function that keeps native operators',
}
export type Reason = keyof typeof REASONS

/** `$a.plus($b)`, `$a.clone().add($b)`, `$a.neg()` and `$.add($a, $b)`. */
const METHOD = /^\$a(\.clone\(\))?\.(\w+)\((?:\$b)?\)$/
const FUNCTION = /^\$\.(\w+)\((?:\$a|\$a, \$b|\$b, \$a)\)$/
const UNARY: Record<string, string> = { minus: '-', '~': '~' }
/** Operators that no call is turned into: `+a` and `a++` would only puzzle a reader. */
const UNWANTED = /^(?:plus|!|\+\+|--)$/

/** Finds the operator for each call of one file. */
export class Conversions {
  readonly #known = new Map<Node, Conversion | Reason | undefined>()

  constructor(
    readonly file: TypedFile,
    readonly options: ResolvedOptions,
    readonly isNative: (node: Node) => boolean,
  ) {}

  /**
   * The conversion for a call. Returns `undefined` if it is no preset's arithmetic, and a reason if
   * it must stay a call.
   */
  of(node: Node): Conversion | Reason | undefined {
    if (node.type !== 'CallExpression') return undefined
    if (!this.#known.has(node)) {
      const found = this.#ofFunction(node) ?? this.#ofMethod(node)
      this.#known.set(node, typeof found === 'object' ? this.#checked(node, found) : found)
    }
    return this.#known.get(node)
  }

  #ofMethod(call: CallExpression): Conversion | Reason | undefined {
    const { callee } = call
    if (callee.type !== 'MemberExpression' || callee.computed || callee.object.type === 'Super')
      return
    const { name } = callee.property
    const rulesOf = ({ preset, name: owner }: Kind) => {
      const wanted =
        preset.aliases && Object.hasOwn(preset.aliases, name) ? preset.aliases[name] : name
      const nameIn = (code = '') =>
        METHOD.exec(code)?.[2] ?? (preset.chains && FUNCTION.exec(code)?.[1])
      return (
        preset.classes[owner]?.rules.filter(
          ({ key, code, plain, small }) =>
            !key.startsWith('r') &&
            !UNWANTED.test(key) &&
            [code, plain, small].some((one) => [name, wanted].includes(nameIn(one) || '')),
        ) ?? []
      )
    }
    // Rule out by the method's name first, since asking the checker is slow.
    if (!this.file.values.kinds.some((kind) => rulesOf(kind).length > 0)) return undefined
    const kinds = this.file.kindsOf(callee.object)
    const kind = kinds.find((one) => rulesOf(one).length > 0)
    if (!kind) return undefined
    if (new Set(kinds).size > 1) return 'operand'
    if (isOptional(call)) return 'optional'

    const rules = rulesOf(kind)
    if (!rules.some(({ inPlace }) => inPlace))
      return this.#match(kind, rules, callee.object, call.arguments)
    const source = this.#copiedBy(callee.object)
    if (!source && !this.#changesVariable(call, callee.object)) return 'inPlace'
    const wanted = rules.filter(({ inPlace }) => !inPlace === !!source)
    const found = this.#match(kind, wanted, source ?? callee.object, call.arguments)
    // The call clones before it evaluates its argument, and the operator clones after, so a side
    // effect could tell them apart.
    const isShared = source && source !== callee.object && !this.#copiedBy(source)
    return isShared && call.arguments.some((one) => this.#mayHaveEffect(one)) ? 'order' : found
  }

  #ofFunction(call: CallExpression): Conversion | Reason | undefined {
    const {
      callee,
      arguments: [first, ...rest],
    } = call
    const isMember = callee.type === 'MemberExpression' && !callee.computed
    const specifier = this.file.tree.scopes.bindingOf(
      isMember ? callee.object : callee,
    )?.declaration
    const statement = specifier?.parent
    if (!first || statement?.type !== 'ImportDeclaration') return undefined
    const isNamed = specifier!.type === 'ImportSpecifier'
    if (isNamed === isMember) return undefined
    const name = isMember
      ? callee.property.name
      : this.file.textOf((specifier as Node & { imported: Node }).imported)
    const isOwn = ({ preset }: Kind) =>
      !!preset.library && preset.modules.includes(statement.source.value)
    if (!this.file.values.kinds.some(isOwn)) return undefined

    const isReflected = this.file.kindsOf(first).length === 0 && rest.length === 1
    const [receiver, others] = isReflected ? [rest[0]!, [first]] : [first, rest]
    const kind = this.file.kindsOf(receiver).find(isOwn)
    const rules = kind?.preset.classes[kind.name]!.rules.filter(
      ({ key, code }) =>
        FUNCTION.exec(code)?.[1] === name &&
        !UNWANTED.test(key) &&
        key.startsWith('r') === isReflected,
    )
    if (!rules?.length) return undefined
    const found = this.#match(kind!, rules, receiver, others)
    if (typeof found === 'string') return found
    const imported = isMember ? undefined : this.file.textOf(callee)
    return { ...found, imported, ...(isReflected && { left: first, right: receiver }) }
  }

  #match(
    kind: Kind,
    rules: readonly Rule[],
    left: Node,
    others: readonly Node[],
  ): Conversion | Reason {
    const [right] = others
    const usable = rules.filter(({ key, when }) => !when && this.#isOn(key))
    if (usable.length === 0) return rules.some(({ when }) => !when) ? 'equality' : 'operand'
    const { key } = usable.at(-1)!
    const isUnary = Object.hasOwn(UNARY, key)
    if (others.length !== Number(!isUnary) || right?.type === 'SpreadElement') return 'arguments'
    const receivers = this.file.typeOf(left)!.members
    if (receivers.some(isCopy)) return 'copy'
    if (receivers.some((type) => !this.file.values.of(type).kinds.includes(kind))) return 'operand'
    if (!right) return { kind, token: UNARY[key]!, left }

    const ruleFor = (name: string) => usable.findLast(({ takes }) => takes?.includes(name))
    const ruleOf = (type: OperandType) => {
      const { primitive, kinds } = this.file.values.of(type.widened)
      const names = kinds.filter(({ preset }) => preset === kind.preset).map(({ name }) => name)
      return [primitive ?? [], names].flat().map(ruleFor).find(Boolean)
    }
    const members = this.file.typeOf(right)?.members ?? []
    // A small literal, as in `new BN(18)`, passes any run-time check that the operator adds.
    const made = unwrap(right)
    const [given, more] = made.type === 'NewExpression' ? made.arguments : []
    const isSmall = () => this.file.isSmallInteger(given && !more ? given : right)
    const isChecked = (rule: Rule | undefined) =>
      !!rule && (rule.small ?? rule.plain ?? rule.code) !== rule.code && !isSmall()
    if (members.map(ruleOf).some(isChecked)) return 'checked'
    const keys = new Set(members.map((type) => ruleOf(type)?.key))
    const [only] = keys
    if (only && keys.size === 1) return { kind, token: only.replace(/^r/, ''), left, right }

    // The method would convert a string or an `any` itself, so the operator may wrap it in the
    // constructor.
    const isWrappable = (type: OperandType) =>
      type.special === 'any' || type.is('string') || ruleOf(type)
    const isExact = kind.preset.classes[kind.name]!.exact === 'constructor'
    if (!isExact || !ruleFor(kind.name) || members.length === 0 || !members.every(isWrappable))
      return 'operand'
    const wrapper = this.file.constructorAt(right, kind)
    return wrapper ? { kind, token: key, left, right, wrapper } : 'text'
  }

  #isOn(key: string): boolean {
    const { equality } = this.options
    return (
      !/^===?$/.test(key) || equality === 'both' || equality === (key === '==' ? 'loose' : 'strict')
    )
  }

  #checked(call: Node, found: Conversion): Conversion | Reason {
    const { left, right, token } = found
    if (this.isNative(call)) return 'native'
    if (isDiscarded(call) && !/^[^<>=]+=$/.test(token)) return 'unused'
    const isPitfall = (one: Node, other: Node) =>
      floatMeeting(one, other, this.file) || isTruncated(one, other, this.file)
    return right && (isPitfall(left, right) || isPitfall(right, left)) ? 'float' : found
  }

  /** For an expression that gives a new object: `a` of `a.clone()`, or else the expression itself. */
  #copiedBy(written: Node): Node | undefined {
    const node = unwrap(written)
    if (node.type === 'NewExpression' || typeof this.of(node) === 'object') return written
    if (node.type === 'BinaryExpression' && this.file.siteOf(node)) return written
    if (node.type !== 'CallExpression' || node.arguments.length > 0) return undefined
    const { callee } = node
    const isClone =
      callee.type === 'MemberExpression' && !callee.computed && callee.property.name === 'clone'
    const isSameClass =
      isClone && callee.object.type !== 'Super' && this.file.kindsOf(callee.object).length > 0
    return isSameClass ? callee.object : undefined
  }

  /**
   * Whether a call that changes its receiver can become `v += w`. That also assigns to `v`, which
   * is harmless only for a constant or a parameter.
   */
  #changesVariable(call: Node, receiver: Node): boolean {
    const binding = this.file.tree.scopes.bindingOf(receiver)
    const isReadonly = /Readonly/.test(`${this.file.typeOf(receiver)}`)
    const isPlainParameter =
      binding?.kind === 'parameter' &&
      binding.writes.length === 0 &&
      binding.declaration.parent?.type !== 'CallExpression'
    return isDiscarded(call) && !isReadonly && (binding?.kind === 'const' || isPlainParameter)
  }

  #mayHaveEffect(argument: Node): boolean {
    return holds(argument, (node) => {
      if (node.type !== 'CallExpression')
        return isFunction(node) || /^(?:Assignment|Update|Await|Yield)/.test(node.type)
      return !this.#copiedBy(node) && !this.file.textOf(node.callee).startsWith('Math.')
    })
  }
}

function isOptional(call: Node): boolean {
  for (let node = call; ;) {
    if ('optional' in node && node.optional) return true
    if (node.type === 'CallExpression') node = node.callee
    else if (node.type === 'MemberExpression') node = node.object
    else if (node.type === 'TSNonNullExpression') node = node.expression
    else return false
  }
}
