import type ts from 'typescript'
import type { Span } from '../../../src/compiler/diagnostics/diagnostic.js'
import type { Checker } from '../../../src/compiler/projection/operand-types.js'
import type { TypeScript } from './typescript.js'

/** The innermost node that has exactly this span. */
export function nodeAt(file: ts.SourceFile, { start, end }: Span): ts.Node | undefined {
  const holding = (node: ts.Node | undefined) =>
    node && node.pos <= start && end <= node.end ? node : undefined
  const among = (nodes: readonly ts.Node[]) => {
    let low = 0
    for (let high = nodes.length; low < high;) {
      const middle = (low + high) >> 1
      if (nodes[middle]!.end < end) low = middle + 1
      else high = middle
    }
    return holding(nodes[low])
  }
  let found: ts.Node | undefined
  for (let node: ts.Node | undefined = file; node; node = node.forEachChild(holding, among)) {
    if (node.end === end && node.getStart(file) === start) found = node
  }
  return found
}

/** The checker of TypeScript 5.0 gives this type only for a keyword that it has parsed. */
function bigintKeyword({ createSourceFile, ScriptTarget }: TypeScript): ts.TypeNode {
  const [alias] = createSourceFile('a.ts', 'type A = bigint', ScriptTarget.Latest, true).statements
  return (alias as ts.TypeAliasDeclaration).type
}

export function classicChecker(
  typescript: TypeScript,
  program: ts.Program,
  file: ts.SourceFile,
): Checker<ts.Type> {
  const { TypeFlags, SignatureKind } = typescript
  const checker = program.getTypeChecker()
  const constraintOf = (type: ts.Type) =>
    type.flags & TypeFlags.Instantiable ? (checker.getBaseConstraintOfType(type) ?? type) : type
  return {
    typeAt(span) {
      const node = nodeAt(file, span)
      return node && checker.getTypeAtLocation(node)
    },
    print: (type) => checker.typeToString(type),
    intrinsic: (name) =>
      ({
        number: checker.getNumberType,
        bigint:
          checker.getBigIntType ?? (() => checker.getTypeFromTypeNode(bigintKeyword(typescript))),
        string: checker.getStringType,
        boolean: checker.getBooleanType,
        symbol: checker.getESSymbolType,
      })[name](),
    special({ flags }) {
      if (flags & TypeFlags.Any) return 'any'
      if (flags & TypeFlags.Unknown) return 'unknown'
      if (flags & TypeFlags.Never) return 'never'
      if (flags & TypeFlags.Null) return 'null'
      return flags & TypeFlags.Undefined ? 'undefined' : undefined
    },
    isParameter: (type) =>
      (type.isUnion() ? type.types : [type]).some(({ flags }) => flags & TypeFlags.Instantiable),
    isAssignable: (source, target) => checker.isTypeAssignableTo(source, target),
    widen: (type) => checker.getBaseTypeOfLiteralType(type),
    nonNullable: (type) => checker.getNonNullableType(type),
    members: (type) =>
      (type.isUnion() ? type.types : [type])
        .map(constraintOf)
        .flatMap((member) => (member.isUnion() ? member.types : [member])),
    properties: (type) =>
      checker.getPropertiesOfType(type).map((symbol) => ({
        name: symbol.escapedName as string,
        type: () => checker.getTypeOfSymbol(symbol),
      })),
    signatures: (type) =>
      checker.getSignaturesOfType(type, SignatureKind.Call).map((signature) => {
        // The type is taken by position, since a rest parameter's own type is an array.
        const parameter = signature.parameters[0] && signature.getTypeParameterAtPosition(0)
        return {
          // A generic method's parameter type is not known without a call.
          parameter: signature.typeParameters ? undefined : parameter,
          result: signature.getReturnType(),
        }
      }),
  }
}
