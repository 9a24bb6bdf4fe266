import type { defer } from './methods.js'
import type { ArithmeticKey, KeyNames, OrderingKey, UnaryKey } from './names.js'

export type { UnaryKey }
export type OperatorKey = keyof KeyNames
export type BinaryKey = Exclude<OperatorKey, UnaryKey>

export interface OverloadOptions<Namespace extends string | false = string | false> {
  /** The plugin's option of the same name. */
  symbolsNamespace?: Namespace
}

/** Each function takes the receiver first, then the other operand. */
export type Overloads<Receiver> = {
  [Key in BinaryKey]?: (receiver: Receiver, other: any) => unknown
} & { [Key in UnaryKey]?: (receiver: Receiver) => unknown } & {
  /** Gives the orderings that the table lacks. It is below 0 where the receiver is the less. */
  '<=>'?: (receiver: Receiver, other: any) => number | null | undefined | symbol
}

/**
 * The members that `overload` adds for a table of functions. Give the namespace, if there is one.
 *
 *     const operators = { '+': (a: Big, b: Big) => a.plus(b) }
 *     overload(Big, operators)
 *     declare module 'big.js' {
 *       interface Big extends Operators<typeof operators> {}
 *     }
 */
export type Operators<Table, Namespace extends string | false = false> = {
  [Key in keyof Table as SymbolOf<KeysOf<Key, Table>, Namespace>]: MethodOf<Table[Key], Key>
}

/**
 * Members for signatures that are written out, with no receiver. Nothing is inferred, so they may
 * be generic, and may name the class that they are added to in any way.
 *
 *     interface Matrix extends Methods<{ '*'<V extends Vector>(other: V): V }> {}
 */
export type Methods<Signatures, Namespace extends string | false = false> = {
  [Key in keyof Signatures as SymbolOf<KeysOf<Key, Signatures>, Namespace>]: Signatures[Key]
}

/** As `Methods`, for `overloadAll`: a method leaves any other operand to that operand's method. */
export type AllMethods<Signatures, Namespace extends string | false = false> = Methods<
  { [Key in keyof Signatures]: Signatures[Key] & Declining<Key, Signatures[Key]> },
  Namespace
>

/**
 * The signature by which a method declines. One with a typed `this` gets none, because the prelude
 * calls such a method without its receiver.
 */
type Declining<Key, Signature> = Key extends ArithmeticKey | OrderingKey | '<=>'
  ? Declines
  : Key extends `${ArithmeticKey}=`
    ? unknown extends ThisParameterType<Signature>
      ? Declines
      : unknown
    : unknown
/** `/math` tells this signature from those that take an operand by its second parameter. */
type Declines = (other: unknown, unused?: undefined) => typeof defer

/** An object to which `overloadObjects` has given a table's operators. */
export type Overloaded<Table, Namespace extends string | false = false> = ReceiverOf<Table> & {
  [Key in keyof Table as SymbolOf<KeysOf<Key, Table>, Namespace>]: Table[Key] extends (
    receiver: never,
    ...other: infer Other
  ) => infer Result
    ? (...other: Other) => Kept<ResultOf<Result, Key>, Table, Namespace>
    : never
}

type Kept<Result, Table, Namespace extends string | false> =
  Result extends ReceiverOf<Table> ? Overloaded<Table, Namespace> : Result

export type ReceiverOf<Table> = Table[keyof Table] extends (
  receiver: infer Receiver,
  other: never,
) => unknown
  ? Receiver
  : never

type KeysOf<Key, Table> = Key extends '<=>' ? Exclude<OrderingKey, keyof Table> : Key

type SymbolOf<Key, Namespace> = Key extends keyof KeyNames
  ? __formula[`${Namespace extends string ? 'ns' : 'op'}$${KeyNames[Key]}` & keyof __formula]
  : never

type ResultOf<Result, Key> = Key extends '<=>'
  ? Result extends symbol
    ? typeof defer
    : boolean
  : Result

/**
 * The method type for a table's function, which may have overloads. Inference sees only the last
 * overload, unless each is matched by position. The result of a single signature is not examined
 * until it is called: it may be inferred from a body that uses this very class, and would then be
 * circular (TS7023).
 */
type MethodOf<Entry, Key> = Padding & Entry extends {
  (receiver: never, ...other: infer Earlier): void
  (receiver: never, ...other: infer Last): void
}
  ? Earlier extends Unused
    ? (...other: Last) => ResultOf<Entry extends (...all: never) => infer R ? R : never, Key>
    : EachOf<SignaturesOf<Padding & Entry>, Key>
  : never

/**
 * Filler signatures. Before 5.3, TypeScript infers nothing for a position at which a function has
 * no overload.
 */
interface Padding {
  (receiver: never, other: never, place: 1): never
  (receiver: never, other: never, place: 2): never
  (receiver: never, other: never, place: 3): never
  (receiver: never, other: never, place: 4): never
  (receiver: never, other: never, place: 5): never
  (receiver: never, other: never, place: 6): never
  (receiver: never, other: never, place: 7): never
}
type Unused = [other: never, place: number]

type SignaturesOf<Entry> = Entry extends {
  (receiver: never, ...other: infer P1): infer R1
  (receiver: never, ...other: infer P2): infer R2
  (receiver: never, ...other: infer P3): infer R3
  (receiver: never, ...other: infer P4): infer R4
  (receiver: never, ...other: infer P5): infer R5
  (receiver: never, ...other: infer P6): infer R6
  (receiver: never, ...other: infer P7): infer R7
  (receiver: never, ...other: infer P8): infer R8
}
  ? [[P1, R1], [P2, R2], [P3, R3], [P4, R4], [P5, R5], [P6, R6], [P7, R7], [P8, R8]]
  : []

type EachOf<List, Key> = List extends [[infer Other extends unknown[], infer Result], ...infer Rest]
  ? (Other extends Unused ? unknown : Signature<Other, ResultOf<Result, Key>>) & EachOf<Rest, Key>
  : unknown

type Signature<Other extends unknown[], Result> = (...other: Other) => Result
