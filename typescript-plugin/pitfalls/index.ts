// Code that passes the type check and gives a wrong number. The `pitfalls` option reports it.
import type { Projection } from '../../src/compiler/projection/project.js'
import type { Types } from '../engines/program.js'
import { Imports } from '../resolver/imports.js'
import type { Sources } from '../resolver/sources.js'
import { Values } from '../resolver/values.js'
import { changedInPlace } from './aliasing.js'
import { findFloatFallback, roundedAsFloat } from './floats.js'
import { comparedByIdentity } from './identity.js'
import { unloadedPresets } from './presets.js'
import { reboundInShader, truncatedInShader } from './shaders.js'
import { joinedAsText } from './text.js'
import { typedFileOf, type Operation, type Pitfall } from './typed-file.js'

export type { Pitfall }

const RULES = [
  joinedAsText,
  roundedAsFloat,
  findFloatFallback,
  changedInPlace,
  reboundInShader,
  truncatedInShader,
]

/** Cached by program, since an editor asks about the same one many times. */
const programs = new WeakMap<Types, Known>()

interface Known {
  values: Values
  imports: Imports
  found: WeakMap<Projection, Pitfall[]>
}

/** The pitfalls of one file, with the severity that its options give them. */
export function pitfallsIn(texts: Sources, types: Types, path: string): Pitfall[] {
  const projection = texts.get(path)
  if (!projection?.hasDirective) return []
  if (!programs.has(types)) {
    programs.set(types, {
      values: new Values(texts, types),
      imports: new Imports(texts, types),
      found: new WeakMap(),
    })
  }
  const known = programs.get(types)!
  if (!known.found.has(projection)) known.found.set(projection, search(texts, types, path, known))
  return known.found.get(projection)!
}

function search(texts: Sources, types: Types, path: string, { values, imports }: Known): Pitfall[] {
  const file = typedFileOf(texts, types, path, values)
  if (!file) return []
  const { pitfalls, equality } = texts.settingsOf(path).options
  // Once `equality` is on, the equality operators that it leaves native are taken to mean identity
  // on purpose.
  const rules =
    pitfalls === 'off' ? [] : equality === 'off' ? [...RULES, comparedByIdentity] : RULES
  const { operators } = file
  const found = operators
    .filter((node): node is Operation => /^(?:Binary|Assignment)Expression$/.test(node.type))
    .flatMap((node) => rules.flatMap((rule) => rule(node, file) ?? []))
  return [...found, ...unloadedPresets(path, operators, file, imports)].flatMap((pitfall) => {
    if (pitfall.severity === 'error' || pitfalls === 'warn') return pitfall
    return pitfalls === 'off' ? [] : { ...pitfall, severity: 'error' as const }
  })
}
