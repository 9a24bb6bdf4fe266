// mathjs uses fraction.js's class, so two presets give it operators.
import { defineHidden, symbolOf } from '../runtime/operators/methods.js'
import type { OverloadOptions } from '../runtime/operators/types.js'

type Methods = Record<symbol, (other: unknown) => unknown>

interface Installation {
  presets: Set<string>
  /** The methods that the first preset added. */
  methods: Methods
}

/**
 * Runs `install` so that the result does not depend on the order of the two imports: the methods of
 * the fraction preset apply, and `%` throws where the two libraries disagree.
 */
export function installOnFraction(
  preset: 'fraction' | 'mathjs',
  target: object,
  options: OverloadOptions | undefined,
  install: () => void,
): void {
  const prototype = target as Methods
  const key = symbolOf('formula.fraction', options)
  const earlier = (target as Record<symbol, Installation | undefined>)[key]
  if (earlier?.presets.has(preset)) return
  if (earlier && preset === 'fraction') {
    for (const name of Object.getOwnPropertySymbols(earlier.methods))
      if (prototype[name] === earlier.methods[name]) delete prototype[name]
  }
  const existing = Object.getOwnPropertySymbols(prototype)
  install()
  const added = Object.getOwnPropertySymbols(prototype).filter((name) => !existing.includes(name))
  const methods = Object.fromEntries(added.map((name) => [name, prototype[name]])) as Methods
  if (!earlier) return defineHidden(prototype, key, { presets: new Set([preset]), methods })

  earlier.presets.add(preset)
  for (const name of [symbolOf('%', options), symbolOf('r%', options)]) {
    const method = (preset === 'fraction' ? methods : earlier.methods)[name]
    if (method && method === prototype[name]) prototype[name] = checkRemainder(method)
  }
}

const checkRemainder = (method: Methods[symbol]) =>
  function (this: unknown, other: unknown) {
    const remainder = method.call(this, other)
    const isPreset = typeof other !== 'object' || Object(other).toContinued
    if (isPreset && Number(this) < 0 !== Number(other) < 0 && Number(remainder) !== 0) {
      throw new RangeError(
        `Operator '%' is ambiguous for ${this} and ${other}, whose signs differ: the fraction and ` +
          'mathjs presets are both loaded, and disagree. Call a.mod(b) or math.mod(a, b).',
      )
    }
    return remainder
  }
