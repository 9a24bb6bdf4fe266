// The service's answers about the nodes of graphs, in the protocol's forms.
import { definitionAt, nodeUsesAt, renamed, type NodeUse } from '../../service/nodes/navigation.js'
import type { Range } from '../../service/workspace/text.js'
import { locationOf, offsetOf, relay, type Request } from './request.js'

interface Edit {
  range: Range
  newText: string
}

interface WorkspaceEdit {
  changes?: Record<string, Edit[]>
  documentChanges?: { textDocument?: { uri: string }; edits?: Edit[] }[]
}

function usesOf(request: Request) {
  const { file, view, documents } = request
  const { workspace } = documents
  const types = file && workspace.typesOf(file)
  if (!types) return undefined
  return nodeUsesAt(view, types, () => workspace.allTypes(), file, offsetOf(request))
}

/** Puts the same request to the server, at a property of declared results. */
function askAt(request: Request, use: NodeUse) {
  const { uri, range } = locationOf(request, use.file, use)
  const params = { ...request.params, textDocument: { uri }, position: range.start }
  return relay({ ...request, params, uri, file: use.file })
}

/** Gives a test that passes each place once, and none of `uses`, which the server may report too. */
function newPlaces(request: Request, uses: readonly NodeUse[]) {
  const known = new Set<string>()
  const isNew = (uri: string, { start }: Range) => {
    const place = `${uri} ${start.line} ${start.character}`
    return !known.has(place) && !!known.add(place)
  }
  for (const { uri, range } of uses.map((use) => locationOf(request, use.file, use)))
    isNew(uri, range)
  return isNew
}

export function nodeDefinition(request: Request) {
  const { file, view, documents } = request
  const types = file && documents.workspace.typesOf(file)
  const found = types && definitionAt(view, types, file, offsetOf(request))
  return found ? [locationOf(request, found.declaration.file, found.declaration.name)] : undefined
}

export async function nodeReferences(request: Request) {
  const found = usesOf(request)
  if (!found) return undefined
  const locations = found.uses
    .filter((use) => !use.isDefinition || request.params.context?.includeDeclaration)
    .map((use) => locationOf(request, use.file, use))
  const isNew = newPlaces(request, found.uses)
  for (const use of found.declared) {
    for (const one of (await askAt(request, use)) ?? []) {
      if (isNew(one.uri, one.range)) locations.push(one)
    }
  }
  return locations
}

export function prepareNodeRename(request: Request) {
  const found = usesOf(request)
  if (!found) return undefined
  return {
    range: locationOf(request, found.asked.file, found.asked).range,
    placeholder: found.name,
  }
}

export async function nodeRename(request: Request) {
  const found = usesOf(request)
  if (!found) return undefined
  const changes: Record<string, Edit[]> = {}
  for (const use of found.uses) {
    const edit = renamed(use, request.view.sourceOf(use.file), request.params.newName)
    const { uri, range } = locationOf(request, use.file, edit)
    ;(changes[uri] ??= []).push({ range, newText: edit.text })
  }
  const isNew = newPlaces(request, found.uses)
  for (const use of found.declared) {
    const theirs: WorkspaceEdit = (await askAt(request, use)) ?? {}
    const byFile = [
      ...Object.entries(theirs.changes ?? {}),
      ...(theirs.documentChanges ?? []).map((one) => [one.textDocument?.uri, one.edits] as const),
    ]
    for (const [uri = '', edits = []] of byFile) {
      for (const edit of edits) {
        if (isNew(uri, edit.range)) (changes[uri] ??= []).push(edit)
      }
    }
  }
  return { changes }
}
