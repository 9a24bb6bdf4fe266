import type ts from 'typescript'
import type { Span } from '../../../src/compiler/diagnostics/diagnostic.js'
import type { Types } from '../program.js'
import { classicChecker, nodeAt } from './checker.js'
import type { TypeScript } from './typescript.js'

export type Documentation = Pick<ts.QuickInfo, 'documentation' | 'tags'>

const spanOf = (node: ts.Node): Span => ({ start: node.getStart(), end: node.end })

const known = new WeakMap<ts.Program, Types<Documentation, ts.Type>>()

/** The `Types` of a program. It is always the same object, so callers can key caches on it. */
export function classicTypes(typescript: TypeScript, program: ts.Program) {
  if (!known.has(program)) known.set(program, typesOf(typescript, program))
  return known.get(program)!
}

function typesOf(typescript: TypeScript, program: ts.Program): Types<Documentation, ts.Type> {
  const resolve = (file: string, span: Span | undefined) => {
    const call = span && nodeAt(program.getSourceFile(file)!, span)
    if (!call || !typescript.isCallExpression(call)) return undefined
    return program.getTypeChecker().getResolvedSignature(call)
  }
  const declarationOf = (node: ts.Declaration | undefined) => {
    if (!node) return undefined
    const named = typescript.getNameOfDeclaration(node) ?? node
    return { file: node.getSourceFile().fileName, name: spanOf(named), whole: spanOf(node) }
  }
  return {
    fileNames: () => program.getSourceFiles().map(({ fileName }) => fileName),
    checkerOf: (file) => classicChecker(typescript, program, program.getSourceFile(file)!),
    moduleAt(file, span) {
      const specifier = nodeAt(program.getSourceFile(file)!, span)
      const module = specifier && program.getTypeChecker().getSymbolAtLocation(specifier)
      return module?.declarations?.[0]?.getSourceFile().fileName
    },
    propertyAt(file, span, name) {
      const type = nodeAt(program.getSourceFile(file)!, span)
      const property = type && program.getTypeChecker().getTypeAtLocation(type).getProperty(name)
      return declarationOf(property?.declarations?.[0])
    },
    signatureIndex(file, call, method) {
      const resolved = resolve(file, call)
      return method
        .getCallSignatures()
        .findIndex(({ declaration }) => resolved && declaration === resolved.declaration)
    },
    methodOf(file, call, { receiver, name, method, index, isResolved }) {
      const checker = program.getTypeChecker()
      const property = checker
        .getPropertiesOfType(receiver)
        .find((one) => one.escapedName === name)!
      const signature = (isResolved && resolve(file, call)) || method.getCallSignatures()[index]!
      return {
        signature: () => checker.signatureToString(signature),
        documentation() {
          const own = signature.getDocumentationComment(checker)
          const documentation = own.length > 0 ? own : property.getDocumentationComment(checker)
          return { documentation, tags: signature.getJsDocTags() }
        },
        declaration() {
          const own = property.declarations ?? []
          return declarationOf(
            own.find((one) => one === signature.declaration) ?? own[0] ?? signature.declaration,
          )
        },
      }
    },
  }
}
