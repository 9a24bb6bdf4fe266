import { unprojected, type Projection } from '../../src/compiler/projection/project.js'
import type { Sources } from '../resolver/sources.js'
import type { Settings } from './settings.js'

export interface Texts extends Sources {
  settingsOf(file: string): Settings
}

/**
 * A file's projection. An unmarked file gets the identity, so that a missing directive can be
 * reported.
 */
export function projectionOf(texts: Texts, file: string): Projection {
  const projection = texts.get(file)
  if (projection) return projection
  const source = texts.sourceOf(file)
  const { options, embeddingOf } = texts.settingsOf(file)
  return unprojected(source, file, options, embeddingOf?.(file, source)?.dialect)
}
