// The state of a live graph. A change marks the cells that depend on it as stale (mark.ts), and a
// read brings them up to date (pull.ts). Hot paths compare with `true`, `false` and `undefined`,
// because V8 cannot tell that a field holds only booleans, and testing one for truth costs several
// times as much.
import type { Internals } from '../graphs/core.js'
import type { GraphNode, NodeFunction, Values } from '../graphs/node.js'
import type { Status } from './types.js'

export const IDLE: Status = { state: 'idle' }
export const LOADING: Status = { state: 'loading' }
export const READY: Status = { state: 'ready' }

/** The value of a parameter that is not there. */
export const ABSENT = {}

/** A parameter's name. `null` stands for the list of names, which a spread reads. */
export type Name = string | null
export type Watcher = (source: Source) => unknown

/**
 * The lazy dependencies that a run called, in order, each with the status and value that it gave.
 */
export type Calls = Map<Cell, [status: Status, value: unknown]>

interface StandIn {
  value: unknown
}

/** One parameter in one scope. */
export interface Input {
  node?: undefined
  scope: Scope
  key: Name
  value: unknown
  /** The cells that read this parameter, where the compiler has said so. Others use `watchers`. */
  users: Cell[]
  watchers?: Set<Watcher> | undefined
  /** Whether this scope has set the parameter itself, and so no longer follows its parent. */
  own: boolean
  /** Counts the times that the same object was assigned again with other or unknown contents. */
  revision: number
  /** The contents of `value` when it was last assigned in this scope, if they are known. */
  contents: unknown[] | undefined
}

/** One node in one scope. Whatever depends on a stale cell is stale too, or has failed. */
export interface Cell {
  /** Whether a direct or indirect input has changed since the cell was last brought up to date. */
  stale: boolean
  /** Whether a direct input has changed, so that the node must run again. */
  dirty: boolean
  /** Whether the cell takes the fast path: it has no promise, proxy, parent, expiry or disposal. */
  plain: boolean
  status: Status
  /**
   * How the node's own last run ended. Unlike `status`, it ignores the state of the dependencies.
   */
  result: Status
  value: unknown
  /** The cells that must be ready before this one runs: `eagerDeps`, or none during an override. */
  deps: Cell[]
  users: Cell[]
  eagerDeps: Cell[]
  /** All dependencies, including lazy ones. */
  allDeps: Cell[]
  /** The cells that have this one as a lazy dependency. */
  callers: Cell[]
  calls: Calls | undefined
  /** The overrides made in this scope. `standIn` is the one in force, which may be the parent's. */
  overrides: readonly StandIn[]
  standIn: StandIn | undefined
  /**
   * Counts the times that the cell was made dirty by something other than its inputs, such as
   * `invalidate`.
   */
  revision: number
  /**
   * The only entry of `deps`, if it has just one, and likewise for `users`. This saves two cache
   * misses. `soleUser` is `null` if there are no users.
   */
  soleDep: Cell | undefined
  soleUser: Cell | null | undefined
  /** The same for exactly two entries. `firstDep` or `firstUser` is `undefined` otherwise. */
  firstDep: Cell | undefined
  secondDep: Cell | undefined
  firstUser: Cell | undefined
  secondUser: Cell | undefined
  /**
   * With `cursor`, the stack of a walk. It is kept in the cells, since a chain may be deeper than
   * the call stack.
   */
  next: Cell | undefined
  cursor: number
  /**
   * The cell that was read right after this one last time. `get` tries it before it looks a key up.
   */
  sequel: Cell | undefined
  /** The cell's index in its scope's `list`. */
  place: number
  /**
   * `key`, `fn` and `index` are copied from the node, so that the fast path never reads the node.
   */
  key: string
  fn: NodeFunction
  /**
   * With `isDirect`, `fn` is called directly, with the values at the indexes `first` and `second`.
   */
  first: number
  second: number
  isDirect: boolean
  index: number
  node: GraphNode
  scope: Scope
  watchers: Set<Watcher> | undefined
  /** The current async run. The result of any other is ignored. */
  task: AbortController | undefined
  /** Whether this cell or a direct or indirect dependency can expire. */
  timed: boolean
  /** Sorts cells with dependencies first. */
  rank: number
  /** Whether the value may go in a snapshot: no `dispose` hook or override affects it. */
  storable: boolean
  /**
   * The cell of the same node in the parent scope. `shared` says whether the value is taken from
   * it.
   */
  base: Cell | undefined
  shared: boolean
  /** The parameters that the last run read, if the compiler did not list them. */
  reads: Set<Name> | undefined
  /** The watcher that is subscribed to the parameters in `reads`, to `base` and to `calls`. */
  follow: Watcher | undefined
  expires: number | undefined
  /**
   * The hub's `epoch` when the node last ran. A value does not expire within the call that made it.
   */
  epoch: number
  /** When the last run ended, by the hub's `clock`. It identifies the first of several failures. */
  endedAt: number
  /** The async runs that have not ended, including superseded ones. */
  tasks: Map<AbortController, Promise<void>> | undefined
  /** The values that have yet to be passed to the node's `dispose` hook. */
  owned: Set<unknown> | undefined
}

export type Source = Input | Cell

/** What a live graph and all its children have in common. */
export interface Hub {
  graph: Internals
  onError: ((error: unknown) => void) | undefined
  /**
   * Callbacks that run just before any input or cell changes. Batches and patches record the old
   * state with them.
   */
  taps: Watcher[]
  /** Notifications that are due. */
  queue: Set<() => void>
  /** Cells that may hold a superseded run or a replaced value. */
  litter: Set<Cell>
  batches: number
  /** The promises that `get` has returned inside a batch, which the batch may return. */
  batchReads: WeakSet<object>
  /** Greater than 0 while a node is running. */
  running: number
  /** Collects what listeners throw. It is defined only while they are being called. */
  errors: unknown[] | undefined
  /**
   * How many updates made by listeners led to this round of notifications. It detects an endless
   * loop.
   */
  depth: number
  nextDepth: number
  epoch: number
  /** Counts up, for `rank` and `endedAt`. */
  clock: number
}

export interface Scope {
  hub: Hub
  parent: Scope | undefined
  children: Set<Scope>
  /** Called when a child first sets a parameter, even to the value that it had. */
  onOwnInput: ((scope: Scope) => void) | undefined
  /**
   * A private copy of the parameters. It is changed in place, so an update does not copy them all.
   */
  params: Values
  /** The cells' values by node index, which is the form that a node's `step` takes. */
  values: unknown[]
  inputs: Map<Name, Input>
  /** The cells by key. Each is made when it is first needed. */
  cells: Record<string, Cell>
  /** The same cells, each after its dependencies. */
  list: Cell[]
  /** For each subscription, a function that ends it. */
  ends: Set<() => void>
  closed: boolean
  /** Settles when the `dispose` hooks that are running have finished. */
  closing?: Pending
}

export type Pending = PromiseLike<unknown> | undefined
