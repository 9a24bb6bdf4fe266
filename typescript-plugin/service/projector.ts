import { deserialize, serialize } from 'node:v8'
import { project, type Projection } from '../../src/compiler/projection/project.js'
import { SpanMap } from '../../src/compiler/projection/span-map.js'
import { SCRIPT } from '../../src/compiler/syntax/dialect.js'
import { digest } from '../engines/files.js'
import type { Settings } from './settings.js'

interface Entry {
  fingerprint: string
  projection: Projection
}

/** Saved projections, by file. `key` is a digest of the text and the settings. */
type Saved = Map<string, { key: string; bytes: Uint8Array }>

const keyOf = (source: string, fingerprint: string) => digest(fingerprint + source)

/**
 * Caches the latest projection of each file, so that an edit causes only that file to be projected
 * again.
 */
export class Projector {
  readonly #entries = new Map<string, Entry>()
  #saved: Saved

  /** Takes what `save` gave in an earlier run. */
  constructor(saved?: Uint8Array) {
    this.#saved = saved ? deserialize(saved) : new Map()
  }

  project(file: string, source: string, settings: Settings): Projection | undefined {
    if (!SCRIPT.test(file) || file === settings.prelude) return undefined
    const { fingerprint } = settings
    const known = this.#entries.get(file)
    if (known?.fingerprint === fingerprint && known.projection.source === source) {
      return known.projection
    }
    const saved = this.#saved.get(file)
    const isSaved = saved && saved.key === keyOf(source, fingerprint)
    if (!isSaved) this.#saved.delete(file)
    const projection = isSaved ? thaw(saved.bytes, source) : project(source, file, settings)
    if (projection) this.#entries.set(file, { fingerprint, projection })
    else this.#entries.delete(file)
    return projection
  }

  /** The projections that were asked for, as bytes, unless all of them are saved already. */
  save(): Uint8Array | undefined {
    const before = this.#saved
    if ([...this.#entries.keys()].every((file) => before.has(file))) return undefined
    this.#saved = new Map()
    for (const [file, { fingerprint, projection }] of this.#entries) {
      const made = () => ({ key: keyOf(projection.source, fingerprint), bytes: freeze(projection) })
      this.#saved.set(file, before.get(file) ?? made())
    }
    return serialize(this.#saved)
  }
}

/**
 * Uses V8's serialiser, which, unlike JSON, keeps a site one object however many segments refer to
 * it.
 */
function freeze({ map, ...rest }: Projection): Uint8Array {
  return serialize({ ...rest, source: '', segments: map.segments })
}

function thaw(bytes: Uint8Array, source: string): Projection {
  const { segments, ...rest } = deserialize(bytes)
  return { ...rest, source, map: new SpanMap(segments) }
}
