import type { Span } from '../../../src/compiler/diagnostics/diagnostic.js'
import type { Checker } from '../../../src/compiler/projection/operand-types.js'
import type { NativeSymbol, Node, NativeProject, Sync, Type } from './api.js'

/** The innermost node that has exactly this span. */
export function nodeAt(file: Node, { start, end }: Span): Node | undefined {
  const holding = (node: Node) => (node.pos <= start && end <= node.end ? node : undefined)
  let found: Node | undefined
  for (let node: Node | undefined = file; node; node = node.forEachChild(holding)) {
    if (node.end === end && node.getStart() === start) found = node
  }
  return found
}

/** Memoises a query. Each is a round trip to the native process, and the same few recur. */
function remembered<Key, Value>(ask: (key: Key) => Value): (key: Key) => Value {
  const answers = new Map<Key, Value>()
  return (key) => {
    if (!answers.has(key)) answers.set(key, ask(key))
    return answers.get(key)!
  }
}

/** Gives the checker for each file of a project. Nothing is fetched until it is asked for. */
export function nativeCheckers(
  { TypeFlags, SignatureKind }: Sync,
  { checker, program }: NativeProject,
): (file: string) => Checker<Type> {
  const treeOf = remembered((file: string) => program.getSourceFile(file))
  const typeOf = remembered((symbol: NativeSymbol) => checker.getTypeOfSymbol(symbol))
  const fits = remembered((source: Type) =>
    remembered((target: Type) => checker.isTypeAssignableTo(source, target)),
  )
  const split = (type: Type) => (type.flags & TypeFlags.Union ? type.getTypes() : [type])
  const constraintOf = (type: Type) =>
    type.flags & TypeFlags.Instantiable ? (checker.getBaseConstraintOfType(type) ?? type) : type
  const INTRINSICS = {
    number: 'getNumberType',
    bigint: 'getBigIntType',
    string: 'getStringType',
    boolean: 'getBooleanType',
    symbol: 'getESSymbolType',
  } as const
  const SPECIALS = [
    [TypeFlags.Any, 'any'],
    [TypeFlags.Unknown, 'unknown'],
    [TypeFlags.Never, 'never'],
    [TypeFlags.Null, 'null'],
    [TypeFlags.Undefined, 'undefined'],
  ] as const

  const shared: Omit<Checker<Type>, 'typeAt'> = {
    print: remembered((type) => checker.typeToString(type)),
    intrinsic: remembered((name) => checker[INTRINSICS[name]]()),
    special: ({ flags }) => SPECIALS.find(([flag]) => flags & flag)?.[1],
    isParameter: remembered((type) =>
      split(type).some(({ flags }) => flags & TypeFlags.Instantiable),
    ),
    isAssignable: (source, target) => fits(source)(target),
    widen: remembered((type) => checker.getBaseTypeOfLiteralType(type)),
    nonNullable: remembered((type) => checker.getNonNullableType(type)),
    members: remembered((type) => split(type).map(constraintOf).flatMap(split)),
    properties: remembered((type) =>
      checker
        .getPropertiesOfType(type)
        .map((symbol) => ({ name: symbol.escapedName, type: () => typeOf(symbol) })),
    ),
    signatures: remembered((type) =>
      checker.getSignaturesOfType(type, SignatureKind.Call).map((signature) => {
        const [first] = signature.typeParameters?.length ? [] : signature.getParameters()
        const parameter = first && signature.getTypeParameterAtPosition(0)
        return { parameter, result: signature.getReturnType() }
      }),
    ),
  }
  return (file) => ({
    ...shared,
    typeAt(span) {
      const tree = treeOf(file)
      const node = tree && nodeAt(tree, span)
      return node && checker.getTypeAtLocation(node)
    },
  })
}
