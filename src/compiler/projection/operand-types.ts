import type { Span } from '../diagnostics/diagnostic.js'
import { keyOfProperty } from './keys.js'
import type { Operand, Site } from './sites.js'

const INTRINSICS = ['number', 'bigint', 'string', 'boolean', 'symbol'] as const

export type Intrinsic = (typeof INTRINSICS)[number]
export type Special = 'any' | 'unknown' | 'never' | 'null' | 'undefined'

/**
 * The questions that we ask a type checker about one projected file. Each takes a call or two, in
 * the classic API and in `typescript/sync`.
 */
export interface Checker<Type = unknown> {
  /** The type of the expression that has this span of the projected text. */
  typeAt(span: Span): Type | undefined
  print(type: Type): string
  intrinsic(name: Intrinsic): Type
  special(type: Type): Special | undefined
  /** Whether the type, or a member of it, is a type parameter or depends on one. */
  isParameter(type: Type): boolean
  isAssignable(source: Type, target: Type): boolean
  /** `number` for `1 | 2`. */
  widen(type: Type): Type
  nonNullable(type: Type): Type
  /** The members of a union, or else the type alone. A type parameter gives its constraint's. */
  members(type: Type): readonly Type[]
  /** The properties, under the checker's internal names. A symbol key looks like `__@op$add@12`. */
  properties(type: Type): readonly { name: string; type(): Type }[]
  /** Call signatures. One that is generic, or takes nothing, has no `parameter`. */
  signatures(type: Type): readonly { parameter: Type | undefined; result: Type }[]
}

export interface Typing<Type = any> {
  checker: Checker<Type>
  namespace: string | false
}

/** What the checker knows of one operand. */
export class OperandType<Type = unknown> {
  constructor(
    readonly checker: Checker<Type>,
    readonly type: Type,
    readonly namespace: string | false,
  ) {}

  static of<Type>(
    operand: Pick<Operand, 'projected' | 'boxed'>,
    { checker, namespace }: Typing<Type>,
  ) {
    const type = checker.typeAt(operand.projected)
    if (type === undefined) return undefined
    const box = operand.boxed && checker.properties(type).find(({ name }) => /^_+value$/.test(name))
    return new OperandType(checker, box ? box.type() : type, namespace)
  }

  #with(type: Type): OperandType<Type> {
    return new OperandType(this.checker, type, this.namespace)
  }

  get widened(): OperandType<Type> {
    return this.#with(this.checker.widen(this.type))
  }

  get nonNullable(): OperandType<Type> {
    return this.#with(this.checker.nonNullable(this.type))
  }

  get members(): OperandType<Type>[] {
    return this.checker.members(this.type).map((member) => this.#with(member))
  }

  get special(): Special | undefined {
    return this.checker.special(this.type)
  }

  get isParameter(): boolean {
    return this.checker.isParameter(this.type)
  }

  toString(): string {
    return this.checker.print(this.type)
  }

  fits(other: OperandType<Type>): boolean {
    return this.checker.isAssignable(this.type, other.type)
  }

  /**
   * Approximates TypeScript's "comparable" relation. A type with no properties overlaps with every
   * type.
   */
  overlaps(other: OperandType<Type>): boolean {
    const isOpen = ({ type }: OperandType<Type>) => this.checker.properties(type).length === 0
    return this.fits(other) || other.fits(this) || isOpen(this) || isOpen(other)
  }

  /** Whether every value of this type is of one of these kinds. That holds for `any` too. */
  is(...kinds: Intrinsic[]): boolean {
    const { checker } = this
    return this.members.every(({ type }) =>
      kinds.some((kind) => checker.isAssignable(type, checker.intrinsic(kind))),
    )
  }

  mayBe(kind: Intrinsic): boolean {
    return this.members.some((member) => !member.special && member.is(kind))
  }

  /**
   * Whether this type, which must not be a union, is certainly an object. A type with no properties
   * may be anything.
   */
  get isObject(): boolean {
    const { checker, type } = this
    if (this.special || this.is(...INTRINSICS)) return false
    return checker.properties(type).length > 0 || checker.signatures(type).length > 0
  }

  get admitsPrimitives(): boolean {
    const { checker, type } = this
    return INTRINSICS.some((kind) => checker.isAssignable(checker.intrinsic(kind), type))
  }

  /**
   * The type of a property that this type declares. Those of `Object`, such as `toString`, do not
   * count.
   */
  property(name: string): Type | undefined {
    return this.checker
      .properties(this.type)
      .find((one) => one.name === name)
      ?.type()
  }

  /** Whether it declares a conversion, and a native operator would get a string from that. */
  get convertsToString(): boolean {
    const valueOf = this.property('valueOf')
    if (valueOf === undefined) return this.property('toString') !== undefined
    return this.checker.signatures(valueOf).some(({ result }) => this.#with(result).mayBe('string'))
  }

  /** Whether it declares a `valueOf` that gives a number, as the dates of Luxon do. */
  get convertsToNumber(): boolean {
    const valueOf = this.property('valueOf')
    const [first] = valueOf === undefined ? [] : this.checker.signatures(valueOf)
    const result = first && this.#with(first.result)
    return !!result && !result.special && result.is('number')
  }

  /** The operator methods of any of its members, or only those under one key. */
  methods(key?: string): Type[] {
    return this.members.flatMap(({ type }) =>
      this.checker.properties(type).flatMap((property) => {
        const found = keyOfProperty(property.name, this.namespace)
        return found && found === (key ?? found) ? [property.type()] : []
      }),
    )
  }

  /** What the method under a key returns for an argument, if every member has one that takes it. */
  resultsOf(key: string, argument?: OperandType<Type>): OperandType<Type>[] | undefined {
    const { checker } = this
    const results = this.members.map((member) =>
      member
        .methods(key)
        .flatMap((method) => checker.signatures(method))
        .find(({ parameter }) => !argument || !parameter || argument.fits(this.#with(parameter))),
    )
    if (results.includes(undefined)) return undefined
    return results.flatMap((signature) => this.#with(signature!.result).members)
  }
}

export function operandTypes(site: Site, typing: Typing): OperandType[] | undefined {
  const types = site.operands.map((operand) => OperandType.of(operand, typing))
  return types.includes(undefined) ? undefined : (types as OperandType[])
}

export function hasOverload({ operator }: Site, types: readonly OperandType[]): boolean {
  return operator.candidates.some(({ key, receiver }) => types[receiver]!.methods(key).length > 0)
}

/** The results of the first overload that takes a site's operands and does not always decline. */
export function overloadResults({ operator }: Site, operands: readonly OperandType[]) {
  for (const { key, receiver } of operator.candidates) {
    const results = operands[receiver]!.resultsOf(key, operands[1 - receiver])
    const values = results?.filter((result) => result.special || !result.is('symbol'))
    if (values?.length) return values
  }
  return undefined
}
