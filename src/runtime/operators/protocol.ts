// Registered symbols through which the presets reach other code, in any copy of this package.

/**
 * On `globalThis`: a function that takes an object with no operators, and returns a remedy if it is
 * from another copy of a loaded preset's library. Compiled code calls it before a native operator.
 */
export const COPY_TEST_KEY = 'formula.findCopy'

/** On a number class's prototype: a method that converts a number or bigint to that class. */
export const CONVERT: unique symbol = /* @__PURE__ */ Symbol.for('formula.convert')
