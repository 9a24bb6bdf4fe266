import type ts from 'typescript'
import type { Generated } from './embedding.js'

// What is used of Volar, on which the tooling of Vue and of Astro is built. Each tool installs its
// own Volar, and 2.4 and 2.5 have different APIs.

type Locations = Iterable<readonly [offset: number, ...unknown[]]>

interface Mapping {
  sourceOffsets: number[]
  generatedOffsets: number[]
  lengths: number[]
  generatedLengths?: number[]
}

interface ServiceScript<Code> {
  code: Code
  extension: string
}

export interface LanguagePlugin<Code = unknown> {
  typescript?: {
    /** Objects in Volar 2.4, and strings such as `.vue` in 2.5. */
    extraFileExtensions: (ts.FileExtensionInfo | string)[]
    getServiceScript(root: unknown): ServiceScript<Code> | undefined
  }
}

interface SourceScript {
  snapshot: ts.IScriptSnapshot
}

interface Language24 {
  scripts: {
    get(
      id: unknown,
    ):
      | (SourceScript & {
          generated?: { root: unknown; languagePlugin: LanguagePlugin<SourceScript> }
        })
      | undefined
  }
  maps: {
    get(
      code: SourceScript,
      script: SourceScript,
    ): Record<'toSourceLocation' | 'toGeneratedLocation', (offset: number) => Locations>
  }
}

interface Language25 {
  getServiceScript(
    fileName: string,
  ): [ServiceScript<{ text: string; mappings?: Mapping[] }> | undefined, SourceScript | undefined]
}

export type Language = Language24 | Language25

/** A component's virtual code. Its offsets exclude the padding that Volar may add before it. */
export interface VirtualCode extends Omit<Generated, 'id'> {
  length: number
}

export const isVolar24 = (language: Language): language is Language24 => 'scripts' in language

const readSnapshot = (snapshot: ts.IScriptSnapshot) => snapshot.getText(0, snapshot.getLength())

function getFirstOffset(locations: Locations): number | undefined {
  for (const [offset] of locations) return offset
  return undefined
}

/**
 * Maps `offset` through `mappings`. A segment that contains it takes precedence over one that ends
 * at it. Volar 2.5 exports its mapper only from a module, which an editor's plugin may have bundled.
 */
function mapOffset(mappings: Mapping[], offset: number, target: 'source' | 'generated') {
  let offsetAtEnd: number | undefined
  for (const { sourceOffsets, generatedOffsets, lengths, generatedLengths = lengths } of mappings) {
    const [fromOffsets, fromLengths, toOffsets, toLengths] =
      target === 'source'
        ? [generatedOffsets, generatedLengths, sourceOffsets, lengths]
        : [sourceOffsets, lengths, generatedOffsets, generatedLengths]
    for (let index = 0; index < fromOffsets.length; index++) {
      const distance = offset - fromOffsets[index]!
      if (distance < 0 || distance > fromLengths[index]!) continue
      const mappedOffset = toOffsets[index]! + Math.min(distance, toLengths[index]!)
      if (distance < fromLengths[index]!) return mappedOffset
      offsetAtEnd ??= mappedOffset
    }
  }
  return offsetAtEnd
}

/** `scriptId` is the key of `fileName` in Volar 2.4, where a language server uses URIs. */
export function getVirtualCode(
  language: Language,
  fileName: string,
  scriptId: unknown = fileName,
): VirtualCode | undefined {
  if (isVolar24(language)) {
    const script = language.scripts.get(scriptId)
    const { root, languagePlugin } = script?.generated ?? {}
    const service = languagePlugin?.typescript?.getServiceScript(root)
    if (!script || !service) return undefined
    const getMapper = () => language.maps.get(service.code, script)
    return {
      source: readSnapshot(script.snapshot),
      extension: service.extension,
      length: service.code.snapshot.getLength(),
      toSource: (offset) => getFirstOffset(getMapper().toSourceLocation(offset)),
      toGenerated: (offset) => getFirstOffset(getMapper().toGeneratedLocation(offset)),
    }
  }
  const [service, script] = language.getServiceScript(fileName)
  if (!script || !service) return undefined
  // Code without `mappings` has the same text as its source.
  const { text, mappings } = service.code
  return {
    source: readSnapshot(script.snapshot),
    extension: service.extension,
    length: text.length,
    toSource: (offset) => (mappings ? mapOffset(mappings, offset, 'source') : offset),
    toGenerated: (offset) => (mappings ? mapOffset(mappings, offset, 'generated') : offset),
  }
}

/**
 * The virtual code that Volar made of the component at `id`. `text` is what TypeScript has for it.
 */
export function generatedByVolar(
  language: Language,
  id: string,
  text: string,
  scriptId?: unknown,
): Generated | undefined {
  const code = getVirtualCode(language, id, scriptId)
  if (!code) return undefined
  // In tsserver, Volar pads the start of the script with as many blanks as the component is long.
  const padding = text.length - code.length
  return {
    id,
    source: code.source,
    extension: code.extension,
    toSource: (offset) => code.toSource(offset - padding),
    toGenerated(offset) {
      const codeOffset = code.toGenerated(offset)
      return codeOffset === undefined ? undefined : codeOffset + padding
    },
  }
}
