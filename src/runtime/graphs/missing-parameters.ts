// Names the absent parameters behind a NaN result or an operator error. Only cold paths call this.
// `src/compiler/graphs/write/plain-blame.ts` writes the same checks for a graph that has no runtime.
import { INVALID_OPERAND } from './invalid-operand.js'
import { blame, quote, type Nodes, type Values } from './node.js'
import { readsOf } from './reads.js'
import { isOverridden } from './results.js'

/** The inputs of the call that produced a value or an error. */
export interface CallInputs {
  nodes: Nodes
  params: unknown
  results?: Values | undefined
  /** The nodes' values by index, from which an included node may take its parameters. */
  values?: readonly unknown[] | undefined
}

export const MISSING_PARAMETER = 'missing-parameter'

/**
 * Lists the parameters that `key` or a dependency reads with no default value, and that are
 * `undefined`. Returns an empty string if there are none.
 */
function formatMissingParameters(key: string, inputs: CallInputs): string {
  const { nodes, params, results, values } = inputs
  const names = new Set<string>()
  const keys = new Set([key])
  for (const nextKey of keys) {
    const node = nodes.get(nextKey)
    if (!node || isOverridden(results, nextKey)) continue
    for (const dependency of node.deps) keys.add(dependency)
    const { feed } = node
    const nodeParams = (feed ? values?.[nodes.get(feed)!.index] : params) as Values | undefined
    // The node behind `feed` has not run, so neither has this one.
    if (feed && Object(nodeParams) !== nodeParams) continue
    for (const [name, kind] of readsOf(node).reads) {
      if (kind === 'defaulted' || nodeParams?.[name] !== undefined) continue
      names.add(quote(feed ? `${feed}.${name}` : name))
    }
  }
  return [...names].sort().join(', ')
}

/** Throws if `value`, the result of `key`, is NaN and a parameter that it needs is absent. */
export function checkResult(key: string, value: unknown, inputs: CallInputs): void {
  const names = Number.isNaN(value) && formatMissingParameters(key, inputs)
  if (!names) return
  const error = new TypeError(`${quote(key)} is NaN. Missing parameter: ${names}`)
  throw blame(Object.assign(error, { code: MISSING_PARAMETER }), key)
}

/**
 * Adds the absent parameters to the message of an operator error that the node `key` threw.
 * Returns the same error, so that its class and identity are kept.
 */
export function annotateError(key: string, error: unknown, inputs: CallInputs): unknown {
  if (!(error instanceof Error) || !INVALID_OPERAND.test(error.message)) return error
  const { message, stack } = error
  const names = !message.includes('Missing parameter: ') && formatMissingParameters(key, inputs)
  if (!names) return error
  const annotated = `${message} (Missing parameter: ${names})`
  Reflect.set(error, 'message', annotated)
  Reflect.set(
    error,
    'stack',
    stack?.replace(message, () => annotated),
  )
  return error
}
