import type { GraphBase, NodeContext, NodeOptions, RunOptions, TraceOptions } from './types.js'

export type ResultObject<R> = { [K in keyof R]: R[K] }
export type AsyncResultObject<R> = { [K in keyof R]: Promise<R[K]> }
export type Dependencies<R> = (keyof R)[]

export type ComputationNode<P = any, R = Record<string, any>, T = R[keyof R]> = (
  params: P,
  deps: ResultObject<R>,
) => T

export type AsyncComputationNode<P = any, R = Record<string, any>, T = R[keyof R]> = (
  params: P,
  deps: ResultObject<R>,
) => T | Promise<T>

export interface FimbulGraph<P = any, R = Record<string, any>> extends GraphBase<P, R> {
  define<K extends keyof R>(
    key: K,
    fn: ComputationNode<P, R, R[K]>,
    deps?: readonly (keyof R)[] | NodeOptions<P, R[K], keyof R>,
  ): FimbulGraph<P, R>
  has(key: PropertyKey): boolean
  get<K extends keyof R, T extends R[K] = R[K]>(
    key: K,
    params: P,
    results?: Partial<R>,
    options?: TraceOptions<keyof R>,
  ): T
  getMany(
    keys: readonly (keyof R)[],
    params: P,
    results?: Partial<R>,
    options?: TraceOptions<keyof R>,
  ): ResultObject<R>
}

export interface FimbulAsyncGraph<P = any, R = Record<string, any>> extends GraphBase<P, R> {
  define<K extends keyof R>(
    key: K,
    fn: (params: P, deps: ResultObject<R>, context: NodeContext) => R[K] | PromiseLike<R[K]>,
    deps?: readonly (keyof R)[] | NodeOptions<P, R[K], keyof R, R[K] | PromiseLike<R[K]>>,
  ): FimbulAsyncGraph<P, R>
  has(key: PropertyKey): boolean
  get<K extends keyof R, T extends R[K] = R[K]>(
    key: K,
    params: P,
    results?: Partial<R>,
    options?: RunOptions<keyof R>,
  ): Promise<T>
  getMany(
    keys: readonly (keyof R)[],
    params: P,
    results?: Partial<R>,
    options?: RunOptions<keyof R>,
  ): Promise<ResultObject<R>>
}
