// The types of the calls that operators are projected to. The build appends the keys and the values
// of type `Helpers`. All this must hold under any compiler options.
//
// Overloads go by assignability, which sees through a type parameter where a conditional type would
// wait. Plain numbers must match the first that is tried, for speed. A failed call takes the result
// of its first signature, which is what `Failing` is for.

interface __formula {}

declare namespace __formula_types {
  type Method = (...operands: any[]) => any
  type Has<K, M = Method> = { [P in K & PropertyKey]: M }
  type Kind = 'sum' | 'arithmetic' | 'unsigned' | 'ordering'

  /**
   * The keys of an operator. `own` and then `plain` are looked up on the left operand, and
   * `reflected` on the right.
   */
  interface Operator<K extends Kind = Kind, Own = unknown, Reflected = unknown, Plain = unknown> {
    kind: K
    own: Own
    plain: Plain
    reflected: Reflected
  }

  /** The type of a native numeric result inside a formula. No method returns one. */
  interface Num {
    __value: number
  }
  interface Invalid {
    __invalid: true
  }
  interface Takes<Other, Result> {
    (other: Other): Result
  }
  interface Failing<Result> {
    (first: never, second: never): Result
  }

  type Numeric = number | bigint
  type Nullish = null | undefined
  type NotSymbol = object | string | Numeric | boolean | Nullish | void
  type IsAny<T> = 0 extends 1 & T ? true : false
  type IsNever<T> = [T] extends [never] ? true : false
  type Fits<T, Wider> = [T] extends [Wider] ? true : false
  type Includes<T, Part> = true extends IsAny<T> | IsNever<Extract<T, Part>> ? false : true
  type When<Condition> = [Condition] extends [true] ? unknown : never
  type Valid<Result> = Includes<Result, Invalid> extends true ? never : unknown
  type Checked<Result> = Includes<Result, Invalid> extends true ? any : Result
  /** Rejects the result of a method that always declines. */
  type Answered<T> = IsAny<T> extends true ? unknown : [T] extends [symbol] ? never : unknown
  /**
   * Infers `A` from an argument, but accepts only `Taken`. If it accepted `A`, an operand of type
   * `any` would match.
   */
  type Infer<A, Taken = unknown> = [Taken, A] extends [never, never] ? A : Taken

  // Native operators. An operand of type `any` may have a method, so it makes the result `any`.

  type KeysOf<T> =
    IsAny<T> extends true
      ? never
      : T extends object
        ? Extract<keyof T, __formula[keyof __formula]>
        : never
  /**
   * A type's operator keys, or `never` if it converts to a number. A string does not count, since
   * strings compare and add differently.
   */
  type Opaque<T, Value = Numeric> = T extends { valueOf(): never }
    ? KeysOf<T>
    : T extends { valueOf(): Value }
      ? never
      : KeysOf<T>

  type Native<K, A, B> = K extends 'sum'
    ? Sum<A, B>
    : K extends 'ordering'
      ? Ordering<A, B>
      : Arithmetic<K, A, B>

  type Sum<A, B> = true extends Includes<A, symbol> | Includes<B, symbol>
    ? Invalid
    : true extends IsString<A> | IsString<B>
      ? string
      : true extends IsAny<A> | IsAny<B>
        ? any
        : Arithmetic<'arithmetic', A, B>
  type IsString<T> = true extends IsAny<T> | IsNever<T> ? false : Fits<T, string>
  type IsUnsure<T> = IsAny<T> extends true ? false : unknown extends T ? true : Includes<T, Nullish>

  type Arithmetic<K, A, B> = [A, B] extends [number, number]
    ? UnlessAny<A | B, number>
    : [A, B, K] extends [bigint, bigint, 'arithmetic']
      ? UnlessAny<A | B, bigint>
      : Invalid
  type UnlessAny<T, Value> = IsAny<T> extends true ? any : Value

  type Ordering<A, B> = true extends
    IsUnsure<A> | IsUnsure<B> | Includes<A, symbol> | Includes<B, symbol>
    ? Invalid
    : UnlessAny<A | B, [Opaque<A> | Opaque<B>] extends [never] ? Comparison<A, B> : Invalid>
  type Comparison<A, B> = true extends Fits<A | B, Numeric> | Fits<A | B, string>
    ? boolean
    : true extends Fits<A, Numeric> | Fits<B, Numeric>
      ? Invalid
      : true extends Fits<A, B> | Fits<B, A>
        ? boolean
        : Invalid

  /** What TypeScript gives a native operator that it rejects. */
  type Rejected<K> = K extends 'sum' ? any : K extends 'ordering' ? boolean : number

  // Dispatch at the type level, for where no single method can be called directly.

  /**
   * Filler signatures. Before 5.3, TypeScript infers nothing for a position at which a function has
   * no overload.
   */
  interface Padding {
    (other: never, place?: 1): never
    (other: never, place?: 2): never
    (other: never, place?: 3): never
    (other: never, place?: 4): never
    (other: never, place?: 5): never
    (other: never, place?: 6): never
    (other: never, place?: 7): never
  }
  type Signatures<M> = M extends unknown ? LastEight<Padding & M> : never
  type LastEight<M> = M extends {
    (other: infer P1): infer R1
    (other: infer P2): infer R2
    (other: infer P3): infer R3
    (other: infer P4): infer R4
    (other: infer P5): infer R5
    (other: infer P6): infer R6
    (other: infer P7): infer R7
    (other: infer P8): infer R8
  }
    ? [[P1, R1], [P2, R2], [P3, R3], [P4, R4], [P5, R5], [P6, R6], [P7, R7], [P8, R8]]
    : []

  /**
   * `[Result]` of the first signature that takes `Other`, or `[]`. The types are compared inside
   * objects, which, unlike tuples, are not deferred for a type parameter.
   */
  type Match<List, Other> = List extends [[infer P, infer R], ...infer Rest]
    ? { is: Other } extends { is: P }
      ? [R]
      : Match<Rest, Other>
    : []

  type MayDecline<M> = true extends Declines<Signatures<M>[number]> ? true : false
  type Declines<Signature> = Signature extends [unknown, infer R] ? Includes<R, symbol> : never

  /**
   * The result of trying one receiver's method. `Next` is that of the later candidates, if it
   * declines. `Absent` is the result if it has none, which may also be the native one.
   */
  type Ask<Receiver, K, Other, Next, Absent> = [K] extends [never]
    ? Absent
    : Receiver extends Has<K, infer M extends Method>
      ? Match<Signatures<M>, Other> extends [infer R]
        ? Includes<R, symbol> extends true
          ? [R] extends [symbol]
            ? Next
            : Exclude<R, symbol> | Exclude<Next, Invalid>
          : R
        : MayDecline<M> extends true
          ? Next
          : Invalid
      : Absent

  type Reflected<O extends Operator, A, B, Absent = Invalid> =
    IsAny<B> extends true ? Absent : Ask<B, O['reflected'], A, Invalid, Absent>
  type Later<O extends Operator, A, B, Absent = Invalid> = Ask<
    A,
    O['plain'],
    B,
    Reflected<O, A, B>,
    Reflected<O, A, B, Absent>
  >
  type Pairs<O extends Operator, A, B> = A extends unknown
    ? B extends unknown
      ? [O['kind'], A] extends ['sum', string]
        ? string
        : Ask<A, O['own'], B, Later<O, A, B>, Later<O, A, B, Native<O['kind'], A, B>>>
      : never
    : never
  type Dispatches<T, K> = [K] extends [never] ? false : Includes<T, Has<K>>
  type Result<O extends Operator, A, B> = true extends
    Dispatches<A, O['own']> | Dispatches<A, O['plain']> | Dispatches<B, O['reflected']>
    ? IsAny<A> extends true
      ? any
      : IsAny<B> extends true
        ? BeforeAny<O, A>
        : Pairs<O, A, B>
    : Native<O['kind'], A, B>

  /**
   * The result when the right operand is `any`. Each member of `A` is judged alone, because in a
   * union one's `any` would absorb another's `Invalid`.
   */
  type BeforeAny<O extends Operator, A> =
    true extends RefusesAny<O, A> ? Invalid : true extends PassesOn<O, A> ? any : Pairs<O, A, any>
  type RefusesAny<O extends Operator, A> = A extends unknown
    ? PassesOn<O, A> extends true
      ? false
      : Includes<Pairs<O, A, any>, Invalid>
    : never
  /** Whether the first method that is asked of the left operand may decline. */
  type PassesOn<O extends Operator, A> =
    A extends Has<O['own'], infer M extends Method>
      ? MayDecline<M>
      : [O['plain']] extends [never]
        ? false
        : A extends Has<O['plain'], infer M extends Method>
          ? MayDecline<M>
          : false

  // Stand-ins for a left operand that has no method to call.

  interface Dispatch<O extends Operator, A, Base = A> {
    <B>(other: Infer<B, Valid<Result<O, A, B>>>): Checked<Result<O, A, B>>
    <B>(other: Infer<B, When<IsAny<B>> & Valid<Result<O, Base, any>>>): Result<O, Base, any>
    /**
     * An `any` that is wrong here would match a later overload, so this one catches it, and returns
     * `symbol` as if it declined.
     */
    <B>(other: Infer<B, When<IsAny<B>>>): symbol
  }
  /**
   * For operands typed by type parameters, for which `Result` is deferred. The left one has no
   * method.
   */
  interface Generic<O extends Operator, A> {
    <R>(other: Has<O['reflected'], (other: A) => R>): R
    <B, M extends Method>(
      other: B & Sample<O['reflected'], M> & Has<O['reflected'], (other: A) => object | boolean>,
    ): Sampled<O['reflected'], B, M, A>
    (other: O['kind'] extends 'sum' ? string : never): string
    (other: never): Rejected<O['kind']>
  }

  type StandIn<
    O extends Operator,
    A,
    Quick = unknown,
    Base = A,
    Failed = Rejected<O['kind']>,
  > = Has<O['own'], Failing<Failed> & Quick & Dispatch<O, A, Base> & Generic<O, A>>
  type Gives<O extends Operator, Value> = O['kind'] extends 'ordering' ? boolean : Value
  type OfNumber<O extends Operator, A> = StandIn<O, A, Takes<number, Gives<O, Num>>, number>
  type OfBigInt<O extends Operator, A> = O['kind'] extends 'unsigned'
    ? StandIn<O, A, unknown, bigint>
    : StandIn<O, A, Takes<bigint, Gives<O, bigint>>, bigint, Gives<O, any>>
  type OfString<O extends Operator, A> = O['kind'] extends 'sum'
    ? Has<O['own'], Takes<NotSymbol, string>>
    : StandIn<O, A, unknown, string>
  type OfAny<O extends Operator> = Has<O['own'], AfterAny<O, any, string>>
  /**
   * Follows a left operand of type `any`, whose own method may take any object that has operators.
   */
  interface AfterAny<O extends Operator, Value, Text> {
    (first: never, second: never): Value
    (other: number): Value
    (other: O['kind'] extends 'sum' ? string : never): Text
    <B>(
      other: Infer<B, Valid<Result<O, any, B>> | ([KeysOf<B>] extends [never] ? never : {})>,
    ): Value
  }
  /**
   * For a union in which some member has operators. A failed call gives `any`, so that one error
   * causes no others.
   */
  type OfMixed<O extends Operator, A> = Has<O['own'], Failing<Gives<O, any>> & Dispatch<O, A>>
  type IsMixed<A> = [KeysOf<A>] extends [never] ? Includes<A, symbol> : true
  type OfOther<O extends Operator, A> = IsMixed<A> extends true ? OfMixed<O, A> : StandIn<O, A>

  /** The operand itself, so that its method is called with all its overloads and type parameters. */
  type OfMethod<O extends Operator, A, M, K> = K extends O['own'] ? A : A & Has<O['own'], M>
  type OfDeclining<O extends Operator, A, M, K> = Has<O['own'], PassedOn<O, A, M, K> & M>

  // For `T extends Vector2 | Vector3`. Inference finds only the first class's method, so these
  // types use that one, and projection/hazards.ts checks that the other classes agree.

  type Sample<K, M> = [M] extends [never] ? Has<K, M> : Has<K>
  /** Where the method gives its own class, the result is the type parameter `A`. */
  type Sampled<K, A, M, Other> =
    Match<Signatures<M>, Other> extends [infer R] ? ([R] extends [Has<K, M>] ? A : R) : symbol
  interface OfSample<K, A, M> {
    (first: never, second: never): any
    <B>(other: Infer<B, When<IsAny<B>>>): any
    (other: A): Sampled<K, A, M, Extract<Signatures<M>[number][0], Has<K, M>>>
    <B>(other: B): Sampled<K, A, M, B>
  }
  interface Samples<O extends Operator, K> {
    <A, M extends Method>(operand: A & Sample<K, M>): Has<O['own'], OfSample<K, A, M>>
  }

  /**
   * Overloads that precede a method which may decline. They match an argument that a later
   * candidate takes.
   */
  interface PassedOn<O extends Operator, A, M, K> {
    (first: never, second: never): any
    (other: never): never
    <B>(other: Infer<B, When<IsAny<B>>>): any
    <B>(
      other: B & Valid<K extends O['own'] ? Later<O, A, B> : Reflected<O, A, B>> & Refused<M, B>,
    ): Checked<Result<O, A, B>>
  }
  type Refused<M, B> =
    Match<Signatures<M>, B> extends [infer R]
      ? true extends Includes<R, symbol>
        ? unknown
        : never
      : unknown

  // The helpers that projected text calls.

  /** The commonest operands: numbers and `any`. */
  interface Numbers<O extends Operator> {
    <A extends number>(operand: Infer<A, number>): OfNumber<O, A>
    <A>(operand: Infer<A, When<IsAny<A>>>): OfAny<O>
  }
  interface Methods<O extends Operator, K> {
    <A, M extends Method>(
      operand: Has<K, M> & Infer<A> & When<MayDecline<M>>,
    ): OfDeclining<O, A, M, K>
    <A, M extends Method>(operand: Has<K, M> & Infer<A>): OfMethod<O, A, M, K>
  }
  interface Primitives<O extends Operator> {
    <A extends string>(operand: Infer<A, string>): OfString<O, A>
    <A extends bigint>(operand: Infer<A, bigint>): OfBigInt<O, A>
  }
  interface Mixed<O extends Operator> {
    <A>(operand: A & When<IsMixed<A>>): OfMixed<O, A>
  }
  interface Others<O extends Operator> {
    <A>(operand: A): StandIn<O, A>
  }
  /** For the result of another operator, in which `defer` may remain. */
  interface Results<O extends Operator> {
    <A>(operand: A & Answered<A>): OfResult<O, Exclude<A, symbol>>
  }
  type OfResult<O extends Operator, A> =
    IsAny<A> extends true
      ? OfAny<O>
      : [A] extends [Has<O['own'], infer M extends Method>]
        ? MayDecline<M> extends true
          ? OfDeclining<O, A, M, O['own']>
          : A
        : OfOther<O, A>

  /**
   * In `let sum; for (…) sum = sum ? sum + v : v`, TypeScript first tries `sum` as `never`. Taken
   * for a number, it would fail with an object, and `sum` would be `any` from then on.
   */
  type Unreached<O extends Operator> = Takes<never, Has<O['own'], Takes<unknown, never>>>

  type First<O extends Operator> = Unreached<O> &
    Numbers<O> &
    Methods<O, O['own']> &
    ([O['plain']] extends [never] ? unknown : Methods<O, O['plain']>) &
    Primitives<O> &
    Mixed<O> &
    Samples<O, O['own']> &
    ([O['plain']] extends [never] ? unknown : Samples<O, O['plain']>) &
    Others<O>
  type Next<O extends Operator> = Failing<any> &
    Unreached<O> &
    Takes<Num, OfNumber<O, number>> &
    Methods<O, O['own']> &
    Numbers<O> &
    Primitives<O> &
    Results<O> &
    Samples<O, O['own']>

  interface Unary<K, OfBig> {
    (first: never, second: never): Has<K, () => number>
    (operand: number): Has<K, () => Num>
    <A, M extends Method>(operand: Has<K, M> & Infer<A>): A
    <A extends bigint>(operand: Infer<A, bigint> & Valid<OfBig>): Has<K, () => bigint>
    <A>(operand: A & Valid<Signed<A, K, OfBig>>): Has<K, () => Signed<A, K, OfBig>>
    <A>(operand: A & When<IsMixed<A>>): Has<K, () => symbol>
    <A, M extends Method>(operand: A & Sample<K, M>): Has<K, () => Sampled<K, A, M, undefined>>
  }
  type Signed<A, K, OfBig> =
    IsAny<A> extends true
      ? any
      : A extends Has<K, () => infer R>
        ? R
        : A extends bigint
          ? OfBig
          : [
                true extends IsUnsure<A> | Fits<A, symbol> ? true : Opaque<A, Converted<OfBig>>,
              ] extends [never]
            ? number
            : Invalid

  /**
   * The operands of a unary operator. Only `+a`, the one that takes no bigint, takes a string,
   * since it is the usual way to parse one.
   */
  type Converted<OfBig> = OfBig extends Invalid ? Numeric | string : Numeric

  interface Prefix<K> {
    <R>(native: unknown, operand: Has<K, () => R>): R
    <N>(native: N, operand: unknown): N
  }
  interface Not<K> extends Prefix<K> {
    <N, A>(native: N, operand: Infer<A, When<IsAny<A>>>): N
  }
  /** Comes ahead of `Prefix` or `Postfix`, whose last overload gives the native type. */
  interface Update {
    <A>(native: unknown, operand: Infer<A, When<IsAny<A>>>): any
  }
  interface Postfix<K> {
    <A>(native: unknown, operand: Has<K> & Infer<A>): A
    <N>(native: N, operand: unknown): N
  }

  interface Unbox {
    (result: Num): number
    <T extends NotSymbol>(result: T): T
    <T>(result: T & Answered<T>): Exclude<T, symbol>
  }
  /**
   * Assigning `any` would undo the narrowing of a target such as `count?: number`, which `-=` keeps.
   * So the result takes the target's declared type, without `null` and `undefined`.
   */
  interface Assigned {
    (result: Num): number
    <R, Target = any>(result: Infer<R, When<IsAny<R>>>): Target & {}
  }

  type Chain<Set extends string, A> = { __value: A } & {
    [Name in keyof Binary<Set>]: Link<Set, Binary<Set>[Name], A>
  }
  type Link<Set extends string, O, A> = O extends Operator
    ? IsAny<A> extends true
      ? AfterAny<O, Chain<Set, any>, Chain<Set, string>>
      : ([A] extends [number] ? Takes<number, Chain<Set, Gives<O, number>>> : unknown) &
          (<B>(other: B & Valid<Result<O, A, B>>) => Chain<Set, Checked<Result<O, A, B>>>)
    : never

  // Written by scripts/operator-keys.ts from the operator table.
  type BinaryNames =
    'add' | 'sub' | 'mul' | 'div' | 'mod' | 'pow' | 'and' | 'or' | 'xor' | 'shl' | 'shr' | 'ushr'
  type Mirrors = { lt: 'gt'; le: 'ge'; gt: 'lt'; ge: 'le' }
  type UnaryNames = 'minus' | 'plus' | 'invert'
  type UpdateNames = 'inc' | 'dec'

  type Key<Set extends string, Name extends string> = __formula[`${Set}$${Name}` & keyof __formula]
  type KindOf<Name> = Name extends 'add' ? 'sum' : Name extends 'ushr' ? 'unsigned' : 'arithmetic'

  type Binary<Set extends string> = {
    [N in BinaryNames]: Operator<KindOf<N>, Key<Set, N>, Key<Set, `r${N}`>, never>
  } & {
    [N in keyof Mirrors]: Operator<'ordering', Key<Set, N>, Key<Set, Mirrors[N]>, never>
  }
  type Compound<Set extends string> = {
    [N in BinaryNames as `${N}Assign`]: Operator<
      KindOf<N>,
      Key<Set, `${N}Assign`>,
      Key<Set, `r${N}`>,
      Key<Set, N>
    >
  }
  type Firsts<Table> = { [N in keyof Table]: Table[N] extends Operator ? First<Table[N]> : never }
  type Nexts<Table> = { [N in keyof Table]: Table[N] extends Operator ? Next<Table[N]> : never }

  interface Helpers<Set extends string> {
    first: Firsts<Binary<Set> & Compound<Set>> & {
      [N in UnaryNames]: Unary<Key<Set, N>, N extends 'plus' ? Invalid : bigint>
    }
    next: Nexts<Binary<Set>>
    prefix: { [N in UpdateNames]: Update & Prefix<Key<Set, N>> } & { not: Not<Key<Set, 'not'>> }
    postfix: { [N in UpdateNames]: Update & Postfix<Key<Set, N>> }
    chain: {
      (operand: number): Chain<Set, number>
      <A>(operand: A): Chain<Set, A>
    }
    /** Ends a formula. A method that returns `never` would otherwise seem to give a number. */
    value: Failing<any> & Takes<never, never> & Unbox
    /** Ends a formula within another, where each further overload multiplies the work. */
    operand: Failing<any> & Takes<never, never> & Unbox
    /** Ends a compound assignment whose value is not used. */
    assigned: Failing<any> & Takes<never, never> & Assigned & Unbox
  }
}
