/**
 * Matches the message of an error that an `undefined` or NaN operand causes: from the engine, from
 * operator dispatch, or from a library such as big.js, whose message does not quote the value.
 */
export const INVALID_OPERAND = /undefined|NaN|BigInt|Invalid (?:argument|number|value)/
