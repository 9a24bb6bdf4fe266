// The service's answers about operators, in tsserver's forms.
import type ts from 'typescript'
import { classicTypes } from '../../engines/classic/types.js'
import type { Declaration } from '../../engines/program.js'
import { overloadAt, usesAt } from '../../service/operators.js'
import { toTextSpan, type View } from './view.js'

export const typesOf = ({ typescript, projected }: View) =>
  classicTypes(typescript, projected.getProgram()!)

const calledAt = (view: View, fileName: string, position: number) =>
  overloadAt(view.projections, () => typesOf(view), fileName, position)

export function toDefinition(view: View, name: string, at: Declaration): ts.DefinitionInfo {
  const { memberFunctionElement: kind, unknown: containerKind } = view.typescript.ScriptElementKind
  const spans = { textSpan: toTextSpan(at.name), contextSpan: toTextSpan(at.whole) }
  return { fileName: at.file, ...spans, kind, name, containerKind, containerName: '' }
}

export function operatorInfo(view: View, file: string, position: number): ts.QuickInfo | undefined {
  const overload = calledAt(view, file, position)
  if (!overload) return undefined
  const { owner, signature, documentation } = overload.describe()
  return {
    kind: view.typescript.ScriptElementKind.memberFunctionElement,
    kindModifiers: '',
    textSpan: toTextSpan(overload.token),
    displayParts: [
      { kind: 'text', text: '(method) ' },
      { kind: 'className', text: owner },
      { kind: 'methodName', text: overload.name },
      { kind: 'text', text: signature },
    ],
    ...documentation,
  }
}

export function operatorDefinition(view: View, fileName: string, position: number) {
  const overload = calledAt(view, fileName, position)
  const declaration = overload?.declaration()
  if (!overload || !declaration) return undefined
  const definitions = [toDefinition(view, overload.name, declaration)]
  return { definitions, textSpan: toTextSpan(overload.token) }
}

export function operatorReferences(view: View, fileName: string, position: number) {
  const called = calledAt(view, fileName, position)
  const found = usesAt(view.projections, () => [typesOf(view)], fileName, position, called)
  if (!found) return undefined
  const definition = toDefinition(view, found.name, found.declaration)
  const { textSpan, contextSpan } = definition
  const place = { fileName: definition.fileName, textSpan, contextSpan }
  const references: ts.ReferencedSymbolEntry[] = [
    { ...place, isWriteAccess: true, isDefinition: true },
    ...found.uses.map(({ file, token }) => {
      return { fileName: file, textSpan: toTextSpan(token), isWriteAccess: false }
    }),
  ]
  const displayParts = [{ kind: 'methodName', text: found.name }]
  return [{ definition: { ...definition, displayParts }, references }]
}
