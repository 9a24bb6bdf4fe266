import { defineAll, refusalOf, type Method } from '../runtime/operators/all.js'
import { defineHidden } from '../runtime/operators/methods.js'
import { CONVERT, COPY_TEST_KEY } from '../runtime/operators/protocol.js'
import type { OverloadOptions } from '../runtime/operators/types.js'

/** What a method gives, or throws, for an operand that it does not take. */
export type Decline = (key: string, receiver: unknown, other: unknown) => unknown

/** What the build writes from a preset's description. `library` has the functions that it calls. */
export interface GeneratedPreset<Kind extends string> {
  /** Gives the methods of each class by their keys. */
  createMethods(decline: Decline, library: object): Record<Kind, Record<string, Method>>
  /** Whether a value is of one of the classes, in any copy of the library. */
  isInstance(value: unknown, library: object): unknown
  copyRemedy: string
}

/** As `overloadAll`, for the methods that the build writes from a preset's description. */
export function install<Kind extends string>(
  preset: GeneratedPreset<Kind>,
  classes: Record<NoInfer<Kind>, { prototype: object }>,
  options: OverloadOptions | undefined,
  library: object = {},
): void {
  const decline: Decline = (key, receiver, other) => refusalOf(key, options)(receiver, other)
  const tables = preset.createMethods(decline, library)
  for (const kind in tables) defineAll(classes[kind], (key) => tables[kind][key], options)
  registerCopyTest(preset, library)
}

type CopyTest = (value: unknown) => string | undefined

const registeredPresets = new WeakSet<object>()

/** Makes an operator throw for a value of a copy or clone that the preset was not applied to. */
export function registerCopyTest(preset: GeneratedPreset<string>, library: object): void {
  if (registeredPresets.has(preset)) return
  registeredPresets.add(preset)
  const key = Symbol.for(COPY_TEST_KEY)
  const previous = (globalThis as Record<symbol, CopyTest | undefined>)[key]
  const test: CopyTest = (value) =>
    preset.isInstance(value, library) ? preset.copyRemedy : previous?.(value)
  defineHidden(globalThis, key, test)
}

/** Lets `/math` convert a number with a value's constructor, which keeps a clone's precision. */
export function defineConversion({ prototype }: { prototype: object }): void {
  defineHidden(prototype, CONVERT, function (this: object, value: number | bigint) {
    return Reflect.construct(this.constructor, [String(value)])
  })
}
