// Helpers for `a += b` where a `'+='` method changes `a` in place and returns it. The assignment is
// still made, since a getter may have returned a copy, but a read-only target is then no error.
import { hasMethod, sharedFunction } from './dispatch.js'
import type { Helpers } from './helpers.js'
import { checksOperands } from './strict.js'
import type { Operator } from './table.js'
import type { Member } from './targets.js'

/**
 * Declares `keep(a, ⟨a += b⟩)`, for a constant or an import: it throws unless `a` was changed in
 * place. `testsMethod` is false where types prove that the method exists.
 */
export function constantCheck(helpers: Helpers, operator: Operator, testsMethod = true): string {
  return helpers.function(`${operator.name}${testsMethod ? 'Keep' : 'Same'}`, () => [
    'a, result',
    testsMethod ? helpers.ready() : '',
    `if (result === a${testsMethod ? ` && ${hasMethod(helpers, 'a', operator.token)}` : ''}) return a;`,
    `throw new ${helpers.global('TypeError')}('Assignment to constant variable. ' +`,
    `  "Declare it with let, or give its value a '${operator.token}' method that returns its receiver.");`,
  ])
}

/** `addAssignTo(o, 'p', o.p, b)`: all of `o.p += b`. */
export function assignFunction(
  helpers: Helpers,
  operator: Operator,
  inStrictCode: boolean,
): string {
  return helpers.function(`${operator.name}To${inStrictCode ? 'Strictly' : ''}`, (self) => [
    'object, key, a, b',
    inStrictCode ? "'use strict';" : '',
    `const result = ${sharedFunction(helpers, { operator })}(a, b${checksOperands(helpers, operator) ? `, ${self}` : ''});`,
    `if (result === a && ${hasMethod(helpers, 'a', operator.token)} && ${lockTest(helpers)}(object, key)) return a;`,
    'return object[key] = result;',
  ])
}

/** `isLocked(o, 'p')`: whether `o.p` is read-only. */
function lockTest(helpers: Helpers): string {
  const object = helpers.global('Object')
  return helpers.function('isLocked', () => [
    'owner, key',
    `const found = ${object}.getOwnPropertyDescriptor(owner, key);`,
    `if (found) return !found.writable && !found.set;`,
    `return (owner = ${object}.getPrototypeOf(owner)) && ${helpers.prefix}isLocked(owner, key);`,
  ])
}

/**
 * The text before and after `a` in `put_p(o, a)`, which assigns `a` back to `o.p` unless that is
 * read-only. Reading a descriptor is slow, and would make the helper too long to inline. So it only
 * stores, and is replaced by one that tests first once a store has failed.
 */
export function putCall(helpers: Helpers, { object, access, key }: Member): [string, string] {
  const isNamed = access.startsWith('.')
  const suffix = isNamed ? `_${access.slice(1)}` : ''
  const target = isNamed ? 'object' : 'object, key'
  const store = `object${isNamed ? access : '[key]'} = a`
  const put = helpers.function(`put${suffix}`, (self) => {
    const isLocked = `${lockTest(helpers)}(object, ${isNamed ? key : 'key'})`
    const recover = helpers.function(`recover${suffix}`, () => [
      `${target}, error`,
      `if (!${isLocked}) throw error;`,
      `${self} = (${target}, a) => ${isLocked} ? a : ${store};`,
    ])
    return [
      `${target}, a`,
      `try { ${store}; } catch (error) { ${recover}(${target}, error); }`,
      'return a;',
    ]
  })
  return [`${put}(${object}, ${isNamed ? '' : `${key}, `}`, ')']
}
