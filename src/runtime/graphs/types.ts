export type KeyOf<Results> = keyof Results & string

/** Keeps a position from taking part in inference. `NoInfer` needs TypeScript 5.4. */
export type Given<T> = [T][T extends unknown ? 0 : never]

/** What a node receives: the results that it lists, or any of them where it has no list. */
type Inputs<Results, Keys extends keyof Results> = string extends Keys
  ? Results
  : { [Key in Keys]: Results[Key] }

/** The same, with a function for each lazy one. */
export type AllInputs<Results, Keys extends keyof Results, Lazy extends keyof Results, IsAsync> = [
  Lazy,
] extends [never]
  ? Inputs<Results, Keys>
  : Without<Inputs<Results, Keys>, Lazy> & { [Key in Lazy]: LazyInput<Results[Key], IsAsync> }

/** `Omit` would lose the keys beside an index signature, and try every key at every `define`. */
type Without<T, Keys> = { [Key in keyof T as Has<Keys, Key> extends true ? never : Key]: T[Key] }

type LazyInput<Value, IsAsync> = () => IsAsync extends true ? Promise<Value> : Value

/**
 * A node that replaces an included one must give what the others expect of it. Written as
 * `Key extends Keys ? Results[Key] : unknown`, it would have TypeScript try every key at every call.
 */
export type Expected<Results, Keys, Key extends string> = string extends Keys
  ? unknown
  : Has<Keys, Key> extends true
    ? Results extends Record<Key, infer Value>
      ? Value
      : unknown
    : unknown

type Has<Keys, Key> = [Key] extends [Keys] ? true : false

export interface NodeOptions<Params, Value, Dependency = string, Fallback = Value, Lazy = never> {
  deps?: readonly Dependency[]
  /** Dependencies that arrive as functions, and run only when they are called. */
  lazy?: readonly Lazy[]
  /** The node's name for people. Explanations and diagrams show it. */
  label?: string
  /** Gives the node's value when its function fails. */
  fallback?: (error: unknown, params: Params) => Fallback
  /** For live graphs: never keep the value, or keep it for `ttl` milliseconds. */
  cache?: boolean | { ttl: number }
  /** For live graphs: releases a value that is replaced or shut down. */
  dispose?: (value: Value) => unknown
  /** For live graphs: true keeps the previous value, and stops the change there. */
  equals?: (previous: Value, next: Value) => boolean
  /** For live graphs: disposes of the old value before the node runs again. */
  restart?: 'stop-first'
  /** For schedules: the expected time in milliseconds, or its least and greatest. */
  duration?: number | readonly [min: number, max: number]
}

export interface IncludeOptions<Prefix = string, Feed = string, Replaced = string> {
  /** Goes before each key, so that one graph can be included twice. */
  prefix?: Prefix
  /** The node of this graph whose value the included nodes take as their parameters. */
  params?: Feed
  /** Nodes to leave out, by their keys in the other graph. This graph must define them. */
  replace?: readonly Replaced[]
}

export type Prefixed<Prefix extends string, Results> = Prefix extends ''
  ? Results
  : { [Key in KeyOf<Results> as `${Prefix}${Key}`]: Results[Key] }

/** The nodes whose value will do as `Params`. */
export type Feeds<Results, Params> = string extends keyof Results
  ? string
  : { [Key in KeyOf<Results>]: Results[Key] extends Params ? Key : never }[KeyOf<Results>]

/** Unless a node feeds it, an included graph must be content with this graph's parameters. */
export type Fitting<Params, Needed, Feed> = [Feed] extends [never]
  ? [Params] extends [Needed]
    ? unknown
    : { 'needs the parameters': Needed }
  : unknown

/** `Params` without those that are bound. */
export type Remaining<Params, Bound> = 0 extends 1 & Params
  ? any
  : Params extends unknown
    ? { [Name in keyof Params as Name extends keyof Bound ? never : Name]: Params[Name] }
    : never

export interface GraphDescription<Key = string> {
  /** Whether every node runs as compiled code. */
  compiled: boolean
  /** In the order of definition. */
  nodes: { key: Key; label?: string; deps: Key[]; lazy?: Key[] }[]
}

export interface NodeContext {
  /** Aborted when the call fails or its own signal is aborted. */
  readonly signal: AbortSignal
}

/** One run of a node. Times are from `performance.now()`. */
export interface TraceEntry<Key = string> {
  key: Key
  start: number
  end: number
  status: 'fulfilled' | 'rejected'
  error?: unknown
  /** The node's function threw `error`, and its fallback gave the value. */
  recovered?: true
}

export interface TraceOptions<Key = string> {
  /** Called as each node ends. */
  trace?: ((entry: TraceEntry<Key>) => void) | undefined
}

export interface RunOptions<Key = string> extends TraceOptions<Key> {
  signal?: AbortSignal | undefined
  /** The most nodes that may be running at once. */
  concurrency?: number | undefined
}

declare const types: unique symbol

export interface Typed<Params, Results> {
  /** Never present. A function that takes a graph infers these, and an editor finds its keys. */
  readonly [types]?: { params: Params; results: Results }
}

/** What every graph has, sync or async. */
export interface GraphBase<Params, Results> extends Typed<Params, Results> {
  has(this: void, key: string): boolean
  /** The keys that a call would run, dependencies first. */
  plan(this: void, keys: readonly KeyOf<Results>[]): KeyOf<Results>[]
  describe(this: void): GraphDescription<KeyOf<Results>>
}

export interface GraphReader<Params, Results> extends GraphBase<Params, Results> {
  /** Values in `results` stand in for their nodes, and it receives those that are computed. */
  get<Key extends KeyOf<Results>>(
    this: void,
    key: Key,
    params: Params,
    results?: Partial<Results>,
    options?: TraceOptions<KeyOf<Results>>,
  ): Results[Key]
  getMany<Key extends KeyOf<Results>>(
    this: void,
    keys: readonly Key[],
    params: Params,
    results?: Partial<Results>,
    options?: TraceOptions<KeyOf<Results>>,
  ): { [K in Key]: Results[K] }
}

export interface AsyncGraphReader<Params, Results> extends GraphBase<Params, Results> {
  /** Values in `results` stand in for their nodes, and it receives those that are computed. */
  get<Key extends KeyOf<Results>>(
    this: void,
    key: Key,
    params: Params,
    results?: Partial<Results>,
    options?: RunOptions<KeyOf<Results>>,
  ): Promise<Results[Key]>
  getMany<Key extends KeyOf<Results>>(
    this: void,
    keys: readonly Key[],
    params: Params,
    results?: Partial<Results>,
    options?: RunOptions<KeyOf<Results>>,
  ): Promise<{ [K in Key]: Results[K] }>
}

/** Any sync graph that has `define`, and so is no bound reader. */
export type SyncSource<Params, Results> = GraphReader<Params, Results> & { define: unknown }
export type AnySource<Params, Results> = GraphBase<Params, Results> & { define: unknown }

/** A graph whose results are declared. */
export interface Graph<Params, Results> extends GraphReader<Params, Results> {
  define<
    Key extends KeyOf<Results>,
    Dependency extends KeyOf<Results> = KeyOf<Results>,
    Lazy extends KeyOf<Results> = never,
  >(
    this: void,
    key: Key,
    fn: (params: Params, deps: Given<AllInputs<Results, Dependency, Lazy, false>>) => Results[Key],
    options?:
      readonly Dependency[] | NodeOptions<Params, Results[Key], Dependency, Results[Key], Lazy>,
  ): Graph<Params, Results>
  /** Adds the nodes that `other` has now. */
  include<Needed, Added, Prefix extends string = '', Feed extends Feeds<Results, Needed> = never>(
    this: void,
    other: SyncSource<Needed, Added> & Given<Fitting<Params, Needed, Feed>>,
    options?: IncludeOptions<Prefix, Feed, Given<KeyOf<Added>>>,
  ): Graph<Params, Results & Prefixed<Prefix, Added>>
}

export interface AsyncGraph<Params, Results> extends AsyncGraphReader<Params, Results> {
  define<
    Key extends KeyOf<Results>,
    Dependency extends KeyOf<Results> = KeyOf<Results>,
    Lazy extends KeyOf<Results> = never,
  >(
    this: void,
    key: Key,
    fn: (
      params: Params,
      deps: Given<AllInputs<Results, Dependency, Lazy, true>>,
      context: NodeContext,
    ) => Results[Key] | PromiseLike<Results[Key]>,
    options?:
      | readonly Dependency[]
      | NodeOptions<
          Params,
          Results[Key],
          Dependency,
          Results[Key] | PromiseLike<Results[Key]>,
          Lazy
        >,
  ): AsyncGraph<Params, Results>
  /** Adds the nodes that `other` has now. */
  include<Needed, Added, Prefix extends string = '', Feed extends Feeds<Results, Needed> = never>(
    this: void,
    other: AnySource<Needed, Added> & Given<Fitting<Params, Needed, Feed>>,
    options?: IncludeOptions<Prefix, Feed, Given<KeyOf<Added>>>,
  ): AsyncGraph<Params, Results & Prefixed<Prefix, Added>>
}
