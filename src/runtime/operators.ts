export * from './operators/keys.js'
export { overloadAll } from './operators/all.js'
export { guard } from './operators/guard.js'
export { defer } from './operators/methods.js'
export { overloadObjects } from './operators/objects.js'
export { overload } from './operators/overload.js'
export type {
  AllMethods,
  BinaryKey,
  Methods,
  OperatorKey,
  Operators,
  Overloaded,
  OverloadOptions,
  Overloads,
  UnaryKey,
} from './operators/types.js'
