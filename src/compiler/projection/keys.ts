import { BINARY, COMPOUND, registeredName, UNARY, UPDATE } from '../operators/table.js'

/**
 * TypeScript folds every `[Symbol.for(…)]` into one index signature, so the projection gives each
 * key a unique symbol on this global. Emitted declarations use these names: they can never change.
 */
export const KEYS = '__formula'

export const GENERATED_NAME = /__formula|\b(?:op|ns)\$/

type Namespace = string | false

const NAMES = new Map<string, string>()
for (const table of [BINARY, COMPOUND, UNARY, UPDATE]) {
  for (const { name, kind, candidates } of table.values()) {
    NAMES.set(candidates[0].key, name)
    if (kind === 'arithmetic') NAMES.set(candidates[1]!.key, `r${name}`)
  }
}
const KEY_BY_NAME = new Map([...NAMES].map(([key, name]) => [name, key]))

export const keySet = (namespace: Namespace) => (namespace ? 'ns' : 'op')

/** `op$add` for `+`. */
export function keyName(key: string, namespace: Namespace): string {
  return `${keySet(namespace)}$${NAMES.get(key)}`
}

export function keyExpression(key: string, namespace: Namespace): string {
  return `${KEYS}.${keyName(key, namespace)}`
}

/** The operator key that a name in the symbol registry stands for. */
export function keyOfRegistered(name: string, namespace: Namespace): string | undefined {
  const key = namespace ? name.slice(namespace.length + 1) : name
  return NAMES.has(key) && registeredName(key, namespace) === name ? key : undefined
}

/** The operator key of a property, from the name that the checker has for it: `__@op$add@12`. */
export function keyOfProperty(escapedName: string, namespace: Namespace): string | undefined {
  const [, set, name] = /@(op|ns)\$(\w+)@\d+$/.exec(escapedName) ?? []
  return set === keySet(namespace) ? KEY_BY_NAME.get(name!) : undefined
}

const KEY_MENTION = /(typeof )?(?:__formula\.)?\b(op|ns)\$(\w+)/g

/** Puts `Symbol.for('+')` back in a text that TypeScript wrote. */
export function restoreKeys(text: string, namespace: Namespace): string {
  const plain = text.replace(/\b__formula\["((?:op|ns)\$\w+)"\]/g, 'typeof $1')
  return plain.replace(KEY_MENTION, (mention, asType, set: string, name: string) => {
    const key = KEY_BY_NAME.get(name)
    if (!key) return mention
    if (asType) return 'unique symbol'
    const registered = registeredName(key, set === 'ns' && namespace)
    return `Symbol.for('${JSON.stringify(registered).slice(1, -1).replaceAll("'", "\\'")}')`
  })
}

/** Declares keys. Any number of these declarations merge. */
export function declareKeys(names: Iterable<string>, isModule: boolean): string {
  const members = [...names].map((name) => `readonly ${name}: unique symbol;`).join(' ')
  const keys = `interface ${KEYS} { ${members} }`
  const value = `var ${KEYS}: ${KEYS};`
  return isModule ? `declare global { ${keys} ${value} }` : `${keys} declare ${value}`
}

export function allKeyNames(): string[] {
  return [...NAMES.values()].flatMap((name) => [`op$${name}`, `ns$${name}`])
}

export function keyNamesIn(text: string): Set<string> {
  const mentions = [...text.matchAll(/\b__formula(?:\.|\[")((?:op|ns)\$\w+)/g)]
  return new Set(mentions.map((match) => match[1]!))
}
