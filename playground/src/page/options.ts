import type { Choices } from '../protocol.js'
import { byId } from './dom.js'

/** The first of each is chosen at the start, and is what `formula init` leaves a project with. */
const VALUES = {
  strict: ['always', 'auto', true, false],
  equality: ['off', 'loose', 'strict', 'both'],
  optimize: ['speed', 'size'],
} as const satisfies { [Name in keyof Choices]?: readonly Choices[Name][] }

const NAMES = Object.keys(VALUES) as (keyof typeof VALUES)[]
const select = (name: string) => byId<HTMLSelectElement>(name)
const namespace = byId<HTMLInputElement>('symbolsNamespace')

for (const name of NAMES) {
  select(name).append(...VALUES[name].map((value) => new Option(String(value))))
}

export function readOptions(): Choices {
  const chosen = NAMES.map((name) => [name, VALUES[name][select(name).selectedIndex]])
  return { ...Object.fromEntries(chosen), symbolsNamespace: namespace.value }
}

/** The values may come from a link. One that is not on offer counts as absent. */
export function showOptions(options: Partial<Record<keyof Choices, unknown>>): void {
  for (const name of NAMES) {
    const values: readonly unknown[] = VALUES[name]
    select(name).selectedIndex = Math.max(0, values.indexOf(options[name]))
  }
  namespace.value = typeof options.symbolsNamespace === 'string' ? options.symbolsNamespace : ''
}
