// The types of a graph whose results grow along a chain of `define` calls.
//
// Adding each node as `Results & { key: Value }` makes TypeScript's work cubic in the number of
// nodes, and a mapped type over the last one nests until TypeScript gives up. So each step takes
// the results apart and builds one flat object anew. That is quadratic, so the nodes of included
// graphs are kept in an object of their own, which `define` passes on as it is.
import type {
  AllInputs,
  AnySource,
  AsyncGraphReader,
  Expected,
  Feeds,
  Fitting,
  Given,
  GraphReader,
  IncludeOptions,
  KeyOf,
  NodeContext,
  NodeOptions,
  Prefixed,
  SyncSource,
} from './types.js'

/** A graph whose results grow with each `define` of a chain. */
export interface InferredGraph<Params, Results>
  extends GraphReader<Params, Results>, Chain<Params, Results, Results, never> {}

/** An inferred graph with an include. `Included` has the results up to it, and `Own` the rest. */
export interface ComposedGraph<Params, Own, Included>
  extends GraphReader<Params, Included & Own>, Chain<Params, Included & Own, Own, [Included]> {}

/** An async graph whose results grow with each `define` of a chain. */
export interface InferredAsyncGraph<Params, Results>
  extends AsyncGraphReader<Params, Results>, AsyncChain<Params, Results, Results, never> {}

/** An inferred async graph with an include. Its results are split as in `ComposedGraph`. */
export interface ComposedAsyncGraph<Params, Own, Included>
  extends
    AsyncGraphReader<Params, Included & Own>,
    AsyncChain<Params, Included & Own, Own, [Included]> {}

interface Pair<Key, Value> {
  key: Key
  value: Value
}

/**
 * A union of entries. Indexing by `keyof T` would lose the keys that an index signature covers, so
 * each entry is made a key, for which it must be a string too.
 */
type EntriesOf<T> = Unwrapped<keyof { [Key in keyof T as string & Pair<Key, T[Key]>]: never }>

/** TypeScript visits each entry at each `define`, and a plain one is quicker to pass. */
type Unwrapped<Keys> = Keys extends Pair<infer Key, infer Value> ? Pair<Key, Value> : never

type FromEntries<Entries extends Pair<any, unknown>> = {
  [One in Entries as One['key']]: One['value']
}

/** TypeScript keeps the keys of this copy, and would find those of `FromEntries` at every use. */
type Copy<T> = { [Key in keyof T]: T[Key] } & {}

/** `T` as one object, which no longer refers to the types that it was made of. */
type Flat<T> = Copy<FromEntries<EntriesOf<T>>>

/**
 * In a generic function the keys of `T` are not known yet. It then stays as it is, and so still
 * fits an annotation such as `Results & Loan`. The two functions are the same type only where the
 * inner condition could be decided. `Call` is a type parameter of the method, which makes
 * TypeScript wait for a call before it compares them.
 */
type FlatIfKnown<T, Call> = [
  Call,
  <Probe>() => Probe extends [keyof T extends never ? 1 : 1] ? 1 : 0,
] extends [unknown, <Probe>() => Probe extends [1] ? 1 : 0]
  ? Flat<T>
  : T

/** `Included` is in a list, or `never` where the graph has no include. */
type Grown<Params, Own, Included extends [unknown]> = [Included] extends [never]
  ? InferredGraph<Params, Own>
  : ComposedGraph<Params, Own, Included[0]>

type AsyncGrown<Params, Own, Included extends [unknown]> = [Included] extends [never]
  ? InferredAsyncGraph<Params, Own>
  : ComposedAsyncGraph<Params, Own, Included[0]>

/** `Keys` is a parameter so that TypeScript finds it once for each step. */
interface Chain<
  Params,
  Results,
  Own,
  Included extends [unknown],
  Keys extends KeyOf<Results> = KeyOf<Results>,
> {
  // The options are checked once before `fn` is read, against the default of `Value`. That must
  // suit an annotated `dispose`, and `fn` too, or a mistake in them is reported on its body.
  // With no list, `Dependency` is `any`, and `fn` gets `Results` itself instead of a copy.
  define<
    Key extends string,
    Value extends Expected<Results, Keys, Key> = any,
    Dependency extends Keys = any,
    Fallback = never,
    Lazy extends Keys = never,
  >(
    this: void,
    key: Key,
    fn: (params: Params, deps: Given<AllInputs<Results, Dependency, Lazy, false>>) => Value,
    options?: readonly Dependency[] | NodeOptions<Params, Given<Value>, Dependency, Fallback, Lazy>,
  ): Grown<Params, Flat<Own & { [K in Key]: Value | Fallback }>, Included>
  /** Adds the nodes that `other` has now. */
  include<Needed, Added, Prefix extends string = '', Feed extends Feeds<Results, Needed> = never>(
    this: void,
    other: SyncSource<Needed, Added> & Given<Fitting<Params, Needed, Feed>>,
    options?: IncludeOptions<Prefix, Feed, Given<KeyOf<Added>>>,
  ): ComposedGraph<Params, {}, FlatIfKnown<Results & Prefixed<Given<Prefix>, Added>, Prefix>>
}

interface AsyncChain<
  Params,
  Results,
  Own,
  Included extends [unknown],
  Keys extends KeyOf<Results> = KeyOf<Results>,
> {
  define<
    Key extends string,
    Value extends Expected<Results, Keys, Key> | PromiseLike<Expected<Results, Keys, Key>> = any,
    Dependency extends Keys = any,
    Fallback = never,
    Lazy extends Keys = never,
  >(
    this: void,
    key: Key,
    fn: (
      params: Params,
      deps: Given<AllInputs<Results, Dependency, Lazy, true>>,
      context: NodeContext,
    ) => Value,
    options?:
      | readonly Dependency[]
      | NodeOptions<Params, Given<Awaited<Value>>, Dependency, Fallback, Lazy>,
  ): AsyncGrown<Params, Flat<Own & { [K in Key]: Awaited<Value> | Awaited<Fallback> }>, Included>
  /** Adds the nodes that `other` has now. */
  include<Needed, Added, Prefix extends string = '', Feed extends Feeds<Results, Needed> = never>(
    this: void,
    other: AnySource<Needed, Added> & Given<Fitting<Params, Needed, Feed>>,
    options?: IncludeOptions<Prefix, Feed, Given<KeyOf<Added>>>,
  ): ComposedAsyncGraph<Params, {}, FlatIfKnown<Results & Prefixed<Given<Prefix>, Added>, Prefix>>
}
