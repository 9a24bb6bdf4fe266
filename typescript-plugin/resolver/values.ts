import type { Description } from '../../src/compiler/presets/description.js'
import { PRESETS } from '../../src/compiler/presets/index.js'
import { keyOfProperty } from '../../src/compiler/projection/keys.js'
import { OperandType } from '../../src/compiler/projection/operand-types.js'
import type { Types } from '../engines/program.js'
import { typingOf, type Sources } from './sources.js'

export const PRESET_DECLARATIONS = /\/dist\/types\/presets\/(\w+)\.d\.ts$/
const KINDS_NAME = /(?<=(?:interface|type) )OperandKinds/

const PRIMITIVES = ['number', 'string', 'boolean', 'bigint', 'symbol'] as const

/** A kind of operand that a preset of the program names. */
export interface Kind {
  preset: Description
  name: string
  type: OperandType
}

/** What is known of one member of an operand's type. */
export interface Value {
  type: OperandType
  primitive: (typeof PRIMITIVES)[number] | 'nullish' | undefined
  /** Its properties, other than operators. */
  names: ReadonlySet<string>
  /** By operator key. */
  methods: ReadonlyMap<string, () => unknown>
  kinds: readonly Kind[]
}

export const hasRules = ({ preset, name }: Kind) => name in preset.classes

/**
 * Whether a value of type `wider` could be of type `narrower`. It compares property names, which
 * works for generic types too.
 */
export const mayHold = (wider: Value, narrower: Value) =>
  [...wider.names].every((name) => narrower.names.has(name))

/** Describes the types of one program, each once. */
export class Values {
  readonly kinds: readonly Kind[]
  readonly #known = new Map<unknown, Value>()

  constructor(texts: Sources, types: Types) {
    this.kinds = types.fileNames().flatMap((file) => kindsIn(file, texts, types))
  }

  of(type: OperandType): Value {
    if (!this.#known.has(type.type)) this.#known.set(type.type, this.#describe(type))
    return this.#known.get(type.type)!
  }

  /** The presets that have a class whose instances a type admits. */
  presetsWithin(value: Value): string[] {
    const admitted = this.kinds.filter(
      (kind) =>
        hasRules(kind) && (value.kinds.includes(kind) || mayHold(value, this.of(kind.type))),
    )
    return admitted.map(({ preset }) => preset.name)
  }

  #describe(type: OperandType): Value {
    const { special, checker, namespace } = type
    const isNullish = special === 'null' || special === 'undefined'
    const primitive = isNullish ? 'nullish' : PRIMITIVES.find((name) => !special && type.is(name))
    const names = new Set<string>()
    const methods = new Map<string, () => unknown>()
    const isObject = !primitive && !special
    for (const property of isObject ? checker.properties(type.type) : []) {
      const key = keyOfProperty(property.name, namespace)
      if (key) methods.set(key, property.type)
      else names.add(property.name)
    }
    const kinds = isObject ? this.kinds.filter((kind) => type.fits(kind.type)) : []
    return { type, primitive, names, methods, kinds }
  }
}

function kindsIn(file: string, texts: Sources, types: Types): Kind[] {
  const preset = PRESETS.get(PRESET_DECLARATIONS.exec(file)?.[1] ?? '')
  const found = preset && KINDS_NAME.exec(texts.sourceOf(file))
  if (!found) return []
  const { checker, namespace } = typingOf(texts, types, file)
  const table = checker.typeAt({ start: found.index, end: found.index + found[0].length })
  return checker.properties(table).flatMap(({ name, type: typeOf }) => {
    const type = new OperandType(checker, typeOf(), namespace)
    // A library that has no declarations leaves its classes `any`.
    return type.special ? [] : { preset, name, type }
  })
}
