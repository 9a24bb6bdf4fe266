import { restoreKeys } from '../../../src/compiler/projection/keys.js'
import { toProjected } from '../../service/cursor.js'
import type { Texts } from '../../service/texts.js'
import type { Position, Range } from '../../service/workspace/text.js'
import type { Projected, Workspace } from '../../service/workspace/workspace.js'

const DROPPED = Symbol('dropped')
/** Without one of these, the entry that holds it has no place. */
const PLACES = new Set([
  'range',
  'location',
  'targetSelectionRange',
  'selectionRange',
  'from',
  'to',
])
/** Opaque, or no text of TypeScript's. */
const UNTOUCHED = new Set(['data', 'uri', 'targetUri', 'oldUri', 'newUri'])
const PRELUDE_REFERENCE = /\/\/\/ <reference path=.*\/typescript-plugin\/prelude\.d\.ts. \/>\r?\n/

export const PLAIN_COPY = 'untitled:formula-'

/** Documents that the server has from us, and the user knows nothing of. */
const isOurs = (uri: string) =>
  uri.startsWith(PLAIN_COPY) || uri.endsWith('/typescript-plugin/prelude.d.ts')

type Moves = {
  range(range: Range, file: Projected): Range | typeof DROPPED
  position(position: Position, file: Projected): Position
  text(text: string): string
}

/** The projections that the server had when it was asked. An answer is read against these. */
export class View implements Texts {
  readonly projected: ReadonlyMap<string, Projected>
  readonly namespace: string | false

  constructor(
    readonly workspace: Workspace,
    readonly fileOf: (uri: string | undefined) => string | undefined,
  ) {
    this.projected = new Map(workspace.projected)
    this.namespace = workspace.configured.settings.options.symbolsNamespace
  }

  get = (file: string) => this.projected.get(file)?.projection
  sourceOf = (file: string) => this.workspace.sourceOf(file).content
  settingsOf = (file: string) => this.workspace.settingsOf(file)

  at(uri: string | undefined): Projected | undefined {
    return this.projected.get(this.fileOf(uri) ?? '')
  }

  /** With `isTyping`, a position stays with the character ahead of it even where a word starts. */
  toServer<Params>(params: Params, uri: string | undefined, isTyping = false): Params {
    return this.#move(params, uri, {
      range: (range, { source, text, projection }) =>
        text.rangeOf(projection.map.toProjected(source.spanOf(range))),
      position: (position, { source, text, projection }) =>
        text.positionAt(toProjected(projection, source.offsetAt(position), isTyping)),
      text: (text) => text,
    }) as Params
  }

  /** What lies in generated text is left out, and so is the second mention of a repeated target. */
  toEditor<Answer>(answer: Answer, uri: string | undefined): Answer | null {
    const moved = this.#move(answer, uri, {
      range(range, { source, text, projection: { map } }) {
        const span = text.spanOf(range)
        return map.isGenerated(span) ? DROPPED : source.rangeOf(map.toSource(span))
      },
      position: (position, { source, text, projection }) =>
        source.positionAt(projection.map.toSourceOffset(text.offsetAt(position))),
      text: (text) => restoreKeys(text, this.namespace).replace(PRELUDE_REFERENCE, ''),
    })
    return moved === DROPPED ? null : (moved as Answer)
  }

  /** Messages of all kinds are plain data, in which a range belongs to the nearest URI around it. */
  #move(message: unknown, asked: string | undefined, moves: Moves): unknown {
    if (this.projected.size === 0) return message
    const visit = (value: any, uri: string | undefined): unknown => {
      if (typeof value === 'string') return moves.text(value)
      if (typeof value !== 'object' || value === null) return value
      if (Array.isArray(value)) {
        return distinct(value.map((item) => visit(item, uri)).filter((item) => item !== DROPPED))
      }
      const isRange = value.start?.line !== undefined && value.end?.line !== undefined
      if (isRange || (value.line !== undefined && value.character !== undefined)) {
        const file = this.at(uri)
        return !file ? value : isRange ? moves.range(value, file) : moves.position(value, file)
      }
      // The ranges of an incoming call lie in the caller's file.
      const named = value.uri ?? value.targetUri ?? value.textDocument?.uri ?? value.from?.uri
      if (named && isOurs(named)) return DROPPED
      const moved: Record<string, unknown> = {}
      for (const [key, part] of Object.entries(value)) {
        // The edits of a workspace stand under their files' URIs.
        if (isOurs(key)) continue
        const owner = key.includes(':')
          ? key
          : key === 'originSelectionRange'
            ? uri
            : (named ?? uri)
        const result = UNTOUCHED.has(key) ? part : visit(part, owner)
        if (result !== DROPPED) moved[key] = result
        else if (PLACES.has(key)) return DROPPED
      }
      // The versions that the server knows are ours.
      if (value.edits && value.textDocument) {
        moved.textDocument = { ...value.textDocument, version: null }
      }
      return moved
    }
    return visit(message, asked)
  }
}

function distinct(items: unknown[]): unknown[] {
  const seen = new Set<string>()
  return items.filter((item) => {
    const { range, start, uri, newText, message, command, data } = Object(item)
    if (!range && !start) return true
    const key = JSON.stringify([range ?? item, uri, newText, message, command, data])
    return !seen.has(key) && seen.add(key)
  })
}
