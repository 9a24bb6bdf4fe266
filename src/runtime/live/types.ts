import type { KeyOf, Typed } from '../graphs/types.js'

/** The same object for as long as the state lasts. */
export type Status =
  | {
      readonly state: 'idle' | 'loading' | 'ready'
      readonly error?: undefined
      readonly key?: undefined
    }
  | {
      readonly state: 'error'
      readonly error: unknown
      /** The node that failed: this one, or one that it depends on. */
      readonly key: string
    }

/** The name of a value that JSON cannot hold, or by key the places that have such values. */
export type Exact = string | TypeDescriptor | { [key: string]: Exact }

/** A type that JSON does not preserve, what it loses within it, and the data to rebuild it from. */
export type TypeDescriptor = [type: string, contents?: Exact, items?: unknown[]]

/** Two paths to one object. A path starts with `'params'` or `'nodes'`, and the entry's key. */
export type Alias = [duplicate: string[], original: string[]]

/** A parameter or a node in a snapshot or patch. */
export interface Entry<Key = string, Value = unknown> {
  key: Key
  /** Absent for a parameter that is removed. */
  value?: Value
  /** What JSON would lose of `value`, such as `'Infinity'` or `{ max: 'NaN' }`. */
  exact?: Exact
  /** For a node, the parameters that it read. `null` stands for the list of their names. */
  reads?: (string | null)[]
  /** For a node with lazy dependencies, those that it called. */
  calls?: string[]
  /** For a node that expires, when, as from `Date.now()`. */
  expires?: number
  /** It is not changed, but other values in the patch were computed from it. */
  given?: true
  /** In an inverse: the parameter was mutated in place, so its earlier value is unknown. */
  mutated?: true
}

type Entries<Values> = { [Key in KeyOf<Values>]: Entry<Key, Values[Key]> }[KeyOf<Values>][]

export interface Patch<Params = Record<string, unknown>, Results = Record<string, unknown>> {
  version: 1
  /** A fingerprint of the graph's keys and dependencies. */
  graph: string
  params: Entries<Params>
  nodes: Entries<Results>
  /** By key, a hash of the formula that computed each node's value. */
  sources?: Record<string, string>
  /** The names of all parameters, if a node read the list of them. */
  names?: string[]
  /** The objects that occur more than once among the values. */
  aliases?: Alias[]
}

/** A patch that holds everything. */
export type Snapshot<Params = Record<string, unknown>, Results = Record<string, unknown>> = Patch<
  Params,
  Results
>

export interface OpenOptions<Params, Results> {
  /** Parameters and values to start from. */
  snapshot?: Snapshot<Params, Results> | undefined
  /** Takes what listeners and the hooks of replaced values throw. */
  onError?: ((error: unknown) => void) | undefined
}

export interface Observer<Value> {
  next?: ((value: Value) => void) | undefined
  error?: ((error: any) => void) | undefined
  complete?: (() => void) | undefined
}

declare global {
  interface SymbolConstructor {
    /** As RxJS declares it. Its `from` takes only what has this key. */
    readonly observable: symbol
  }
}

export interface Subscribable<Value> {
  subscribe(observer: Observer<Value> | ((value: Value) => void)): { (): void; unsubscribe(): void }
  [Symbol.observable](): Subscribable<Value>
}

type Step<Value, Name> = Value extends null | undefined
  ? undefined
  : Name extends keyof Value
    ? Value[Name]
    : [Value, Name] extends [readonly (infer Item)[], `${number}`]
      ? Item
      : never

/** The type at a dotted path, or `never`. It follows the path, so recursive types cost nothing. */
type At<Value, Path> = Path extends keyof Value
  ? Value[Path]
  : Path extends `${infer Name}.${infer Rest}`
    ? At<Step<Value, Name>, Rest>
    : Step<Value, Path>

/** The path itself where it leads somewhere, and otherwise the keys to choose from. */
type Valid<Value, Path> = [Exclude<At<Value, Path>, undefined>] extends [never]
  ? KeyOf<Value>
  : Path

type Listener<Value> = (value: Value, previous: Value | undefined) => void
type Unsubscribe = () => void

/** Present where the user's `lib` knows of `using`. */
type Disposer<Name extends string, Result> =
  SymbolConstructor extends Record<Name, infer Key extends symbol> ? Record<Key, () => Result> : {}

interface LiveBase<Params, Results> extends Typed<Params, Results> {
  /** Changes some parameters at once. */
  update(this: void, changes: Partial<Params>): void
  /** Changes one parameter, or a place inside one, such as `'user.name'`. */
  set<Path extends string>(this: void, path: Valid<Params, Path>, value: At<Params, Path>): void
  /** Makes several changes as one. If `action` throws, none of them is made. */
  batch<Result>(this: void, action: () => Result): Result
  subscribe(
    this: void,
    what: '*',
    listener: Listener<Partial<Results>>,
    onStatus?: (status: Status) => void,
  ): Unsubscribe
  subscribe<Key extends KeyOf<Results>>(
    this: void,
    keys: readonly Key[],
    listener: Listener<{ [K in Key]: Results[K] }>,
    onStatus?: (status: Status) => void,
  ): Unsubscribe
  subscribe<Path extends string>(
    this: void,
    path: Valid<Results, Path>,
    listener: Listener<At<Results, Path>>,
    onStatus?: (status: Status) => void,
  ): Unsubscribe
  observe<Key extends KeyOf<Results>>(this: void, key: Key): Subscribable<Results[Key]>
  /** Runs nothing. */
  status(this: void, key: KeyOf<Results>): Status
  /** Reruns a node and its dependents when they are next needed. */
  invalidate(this: void, key: KeyOf<Results>): void
  /** A what-if: `value` stands in for the node until the function that this gives is called. */
  override<Key extends KeyOf<Results>>(this: void, key: Key, value: Results[Key]): () => void
  snapshot(this: void): Snapshot<Params, Results>
  onPatch(
    this: void,
    listener: (patch: Patch<Params, Results>, inverse: Patch<Params, Results>) => void,
  ): Unsubscribe
  applyPatch(this: void, patch: Patch<Params, Results>): void
}

export interface Live<Params, Results>
  extends
    LiveBase<Params, Results>,
    Disposer<'dispose', void>,
    Disposer<'asyncDispose', Promise<void>> {
  get<Key extends KeyOf<Results>>(this: void, key: Key): Results[Key]
  /** A scope that shares every value that `params` does not affect. */
  child(this: void, params?: Partial<Params>): Live<Params, Results>
  /** Gives a promise if a hook does. */
  dispose(this: void): void | Promise<void>
}

export interface AsyncLive<Params, Results>
  extends LiveBase<Params, Results>, Disposer<'asyncDispose', Promise<void>> {
  get<Key extends KeyOf<Results>>(this: void, key: Key): Promise<Results[Key]>
  /** A scope that shares every value that `params` does not affect. */
  child(this: void, params?: Partial<Params>): AsyncLive<Params, Results>
  dispose(this: void): Promise<void>
}
