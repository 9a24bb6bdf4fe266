/**
 * The start of a call that most programs never reach, up to its first argument:
 *
 *     addRight(a, b)   →   addRight.call(null, a, b)
 *
 * V8 leaves a branch out of optimised code if it holds a property read that has never run, but
 * keeps one that holds only a call. The arguments of that call would have to be allocated, numbers
 * included, on the hot path too. Where the call does run, V8 removes the read of `call`.
 */
export const openColdCall = (name: string): string => `${name}.call(null, `

export const writeColdCall = (name: string, values: readonly string[]): string =>
  values.length > 0 ? `${openColdCall(name)}${values.join(', ')})` : `${name}.call()`
