import type { Span } from '../../../src/compiler/diagnostics/diagnostic.js'
import type { Types } from '../program.js'
import type { Node, NodeHandle, NativeProject, Sync, Type } from './api.js'
import { nativeCheckers, nodeAt } from './checker.js'

const same = (a: NodeHandle | undefined, b: NodeHandle | undefined) =>
  !!a && a.path === b?.path && a.index === b.index

const spanOf = (node: Node): Span => ({ start: node.getStart(), end: node.end })

export function nativeTypes(sync: Sync, project: NativeProject): Types<string, Type> {
  const { checker, program } = project
  const signaturesOf = (method: Type) =>
    checker.getSignaturesOfType(method, sync.SignatureKind.Call)
  const resolve = (file: string, span: Span | undefined) => {
    const call = span && nodeAt(program.getSourceFile(file)!, span)
    return call && checker.getResolvedSignature(call)
  }
  const declarationOf = (handle: NodeHandle | undefined) => {
    const node = handle?.resolve(project)
    if (!node) return undefined
    const { fileName } = node.getSourceFile()
    return { file: fileName, name: spanOf(node.name ?? node), whole: spanOf(node) }
  }
  let fileNames: readonly string[] | undefined
  const names = () => (fileNames ??= program.getSourceFileNames())
  return {
    fileNames: names,
    checkerOf: nativeCheckers(sync, project),
    moduleAt(file, span) {
      const specifier = nodeAt(program.getSourceFile(file)!, span)
      const path = specifier && checker.getSymbolAtLocation(specifier)?.declarations[0]?.path
      // Where the file system ignores case, a handle's path is in lower case.
      return (
        path &&
        (names().find((name) => name === path) ??
          names().find((name) => name.toLowerCase() === path))
      )
    },
    propertyAt(file, span, name) {
      const type = nodeAt(program.getSourceFile(file)!, span)
      const properties = type ? checker.getPropertiesOfType(checker.getTypeAtLocation(type)) : []
      return declarationOf(properties.find((one) => one.escapedName === name)?.declarations[0])
    },
    signatureIndex(file, call, method) {
      const declaration = resolve(file, call)?.declaration
      return signaturesOf(method).findIndex((one) => same(one.declaration, declaration))
    },
    methodOf(file, call, { receiver, name, method, index, isResolved }) {
      const property = checker
        .getPropertiesOfType(receiver)
        .find((one) => one.escapedName === name)!
      const signature = (isResolved && resolve(file, call)) || signaturesOf(method)[index]!
      return {
        signature: () => checker.signatureToString(signature),
        documentation: () => property.getDocumentationComment(checker),
        declaration() {
          const own = property.declarations
          return declarationOf(
            own.find((one) => same(one, signature.declaration)) ?? own[0] ?? signature.declaration,
          )
        },
      }
    },
  }
}
