// The service's answers about operators, in the protocol's forms.
import { keyAt } from '../../service/cursor.js'
import { overloadAt, usesAt } from '../../service/operators.js'
import { locationOf, offsetOf, type Request } from './request.js'

function calledAt(request: Request) {
  const { file, view, documents } = request
  if (!view.at(request.uri)) return undefined
  return overloadAt(view, () => documents.workspace.typesOf(file!), file!, offsetOf(request))
}

/** There, only a plain copy of the file can answer. */
export function isInKey(request: Request): boolean {
  const { uri, file, view } = request
  return !!view.at(uri) && keyAt(view, file!, offsetOf(request)) !== undefined
}

export function operatorHover(request: Request) {
  const overload = calledAt(request)
  if (!overload) return undefined
  const { owner, signature, documentation } = overload.describe()
  const code = `(method) ${owner}${overload.name}${signature}`
  const value = `\`\`\`typescript\n${code}\n\`\`\`\n${documentation}`
  const { range } = locationOf(request, request.file!, overload.token)
  return { contents: { kind: 'markdown', value }, range }
}

export function operatorDefinition(request: Request) {
  const declaration = calledAt(request)?.declaration()
  return declaration && [locationOf(request, declaration.file, declaration.name)]
}

export function operatorReferences(request: Request) {
  const { params, file, view, documents } = request
  if (!file) return undefined
  const called = calledAt(request)
  const found = usesAt(view, () => documents.workspace.allTypes(), file, offsetOf(request), called)
  if (!found) return called || isInKey(request) ? [] : undefined
  const { declaration, uses } = found
  const declared = locationOf(request, declaration.file, declaration.name)
  return [
    ...(params.context?.includeDeclaration ? [declared] : []),
    ...uses.map((use) => locationOf(request, use.file, use.token)),
  ]
}
