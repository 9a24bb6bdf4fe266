import { GENERATED_NAME } from '../../../src/compiler/projection/keys.js'
import { nativeTypes } from '../../engines/native/types.js'
import { isHintShown, tokenStart } from '../../service/cursor.js'
import { fixesFor } from '../../service/fixes.js'
import { diagnostics } from './diagnostics.js'
import { nodeDefinition, nodeReferences, nodeRename, prepareNodeRename } from './nodes.js'
import { isInKey, operatorDefinition, operatorHover, operatorReferences } from './operators.js'
import { askPlainly, relay, type Feature, type Request } from './request.js'
import type { Position, Range } from '../../service/workspace/text.js'

const PARAMETER_HINT = 2

const atCursor: Feature = (request) => (isInKey(request) ? askPlainly(request) : relay(request))
const renaming: Feature = (request) => (isInKey(request) ? null : relay(request))

async function completion(request: Request) {
  if (isInKey(request)) return askPlainly(request)
  const { params, uri, view, ask } = request
  const list = await ask(view.toServer(params, uri, true))
  if (!list || view.projected.size === 0) return list
  const shown = (items: { label: string }[]) =>
    items.filter(({ label }) => !GENERATED_NAME.test(label))
  return view.toEditor(list.items ? { ...list, items: shown(list.items) } : shown(list), uri)
}

/** The item has been moved to the user's text already, so only what is new is moved. */
async function resolveCompletion({ params, uri, view, ask }: Request) {
  const resolved = await ask(params)
  const isNew = ([key]: [string, unknown]) => params[key] === undefined || key === 'detail'
  const added = Object.fromEntries(Object.entries(resolved ?? {}).filter(isNew))
  return { ...resolved, ...view.toEditor(added, uri) }
}

async function signatureHelp(request: Request) {
  if (isInKey(request)) return askPlainly(request)
  const { params, uri, file, view, documents, ask } = request
  const moved = view.toServer(params, uri, true)
  const projected = view.at(uri)
  const tree = projected && documents.workspace.projectOf(file!)?.program.getSourceFile(file!)
  if (tree) {
    // In an operand, the nearest call is generated. The user's is the one around the operator.
    const { text, projection } = projected
    const cursor = text.offsetAt(moved.position)
    let at = cursor
    for (let node: typeof tree | undefined = tree; node;) {
      const opening = node.arguments?.pos
      if (opening !== undefined && opening <= cursor) {
        const isGenerated = projection.map.segmentAt(opening - 1).site
        at = isGenerated ? Math.min(at, node.getStart()) : cursor
      }
      node = node.forEachChild((child) =>
        child.pos <= cursor && cursor < child.end ? child : undefined,
      )
    }
    moved.position = text.positionAt(at)
  }
  return view.toEditor(await ask(moved), uri)
}

async function inlayHints({ params, uri, view, ask }: Request) {
  const hints: { position: Position; kind?: number }[] | null = await ask(
    view.toServer(params, uri),
  )
  const projected = view.at(uri)
  const isWritten = ({ position, kind }: NonNullable<typeof hints>[number]) =>
    !projected ||
    isHintShown(projected.projection, projected.text.offsetAt(position), kind === PARAMETER_HINT)
  return view.toEditor(hints && hints.filter(isWritten), uri)
}

/** Each token is five numbers, of which the first two place it relative to the one before. */
async function semanticTokens({ params, uri, view, ask }: Request) {
  const tokens: { data: number[] } | null = await ask(view.toServer(params, uri))
  const projected = view.at(uri)
  if (!tokens || !projected) return tokens
  const { source, text, projection } = projected
  const data: number[] = []
  let read = { line: 0, character: 0 }
  let written = read
  for (let i = 0; i < tokens.data.length; i += 5) {
    const [lines = 0, characters = 0, ...rest] = tokens.data.slice(i, i + 5)
    read = { line: read.line + lines, character: characters + (lines > 0 ? 0 : read.character) }
    const offset = tokenStart(projection, text.offsetAt(read))
    if (offset === undefined) continue
    const at = source.positionAt(offset)
    const down = at.line - written.line
    data.push(down, at.character - (down > 0 ? 0 : written.character), ...rest)
    written = at
  }
  return { data }
}

async function codeActions(request: Request) {
  const { params, uri, file, view, documents } = request
  const found: object[] | null = await relay(request)
  // A fix that copies an expression would copy its projection.
  const actions = found && found.filter((action) => !GENERATED_NAME.test(JSON.stringify(action)))
  const { diagnostics: shown = [], only = ['quickfix'] } = params.context ?? {}
  const { workspace } = documents
  const project = file && only.includes('quickfix') && workspace.projectOf(file)
  if (!project) return actions
  const source = workspace.sourceOf(file)
  const types = () => nativeTypes(workspace.compiler.sync, project)
  const ours = shown.flatMap((item: { message: string; range: Range }) =>
    fixesFor({ ...item, ...source.spanOf(item.range) }, view, types, file).map(
      ({ title, edits }) => {
        const changes = edits.map((edit) => ({ range: source.rangeOf(edit), newText: edit.text }))
        return {
          title,
          kind: 'quickfix',
          diagnostics: [item],
          edit: { changes: { [uri!]: changes } },
        }
      },
    ),
  )
  return ours.length > 0 ? [...ours, ...(actions ?? [])] : actions
}

const ABOUT_SYNTAX = [
  'formatting',
  'rangeFormatting',
  'onTypeFormatting',
  'foldingRange',
  'selectionRange',
  'linkedEditingRange',
  'documentSymbol',
  '_vs_onAutoInsert',
]

/** The server answers these from projects that have no open file, too. */
export const SEARCHES = new Set([
  'textDocument/references',
  'textDocument/rename',
  'textDocument/implementation',
  'callHierarchy/incomingCalls',
  'codeLens/resolve',
  'workspace/symbol',
])

/** A request that is not listed is relayed. */
export const FEATURES: Record<string, Feature> = {
  ...Object.fromEntries(ABOUT_SYNTAX.map((name) => [`textDocument/${name}`, askPlainly])),
  'textDocument/diagnostic': diagnostics,
  'textDocument/hover': (request) => operatorHover(request) ?? atCursor(request),
  'textDocument/definition': (request) =>
    operatorDefinition(request) ?? nodeDefinition(request) ?? atCursor(request),
  'textDocument/references': async (request) =>
    operatorReferences(request) ?? (await nodeReferences(request)) ?? relay(request),
  'textDocument/documentHighlight': atCursor,
  'textDocument/prepareRename': (request) => prepareNodeRename(request) ?? renaming(request),
  'textDocument/rename': async (request) => (await nodeRename(request)) ?? renaming(request),
  'textDocument/completion': completion,
  'completionItem/resolve': resolveCompletion,
  'textDocument/signatureHelp': signatureHelp,
  'textDocument/inlayHint': inlayHints,
  'textDocument/semanticTokens/full': semanticTokens,
  'textDocument/semanticTokens/range': semanticTokens,
  'textDocument/codeAction': codeActions,
  'callHierarchy/outgoingCalls': async (request) =>
    (await relay(request))?.filter(({ fromRanges }: { fromRanges: [] }) => fromRanges.length > 0),
}
