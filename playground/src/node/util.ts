export { inspect } from 'node-inspect-extracted'

export const types = { isRegExp: (value: unknown) => value instanceof RegExp }
