import { fail, type Values } from '../graphs/node.js'

export interface Change {
  name: string
  value: unknown
}

export const checked = (params: unknown): Values =>
  params && typeof params === 'object'
    ? (params as Values)
    : fail('The parameters are not an object')

export function checkType(value: unknown, type: 'function' | 'string', name: string): void {
  if (typeof value !== type) fail(`The ${name} is not a ${type}`)
}

/** Reads them all before any is applied, as a getter may throw or look at the graph. */
export function changesIn(changes: unknown): Change[] {
  const list: Change[] = []
  for (const name in checked(changes)) list.push({ name, value: (changes as Values)[name] })
  return list
}
