import ts from 'typescript'
import type { Span } from '../protocol.js'

/** A function such as `_op_total_1` holds one of the user's formulas, so it is not a helper. */
const FORMULA_FUNCTION = /_\d+$/

/** Finds the general-purpose declarations that the compiler appends for operators, if any. */
export function findHelpers(compiled: string, source: string): Span | undefined {
  const file = ts.createSourceFile('main.ts', compiled, ts.ScriptTarget.Latest)
  const helpers = file.statements.filter((statement) => {
    const name = declaredName(statement)
    // The compiler picks a prefix that the source does not use, so the user's names never match.
    return name.startsWith('_op') && !source.includes(name) && !FORMULA_FUNCTION.test(name)
  })
  const last = helpers.at(-1)
  if (!last) return undefined
  const before = file.statements.findLast((node) => node.end < last.end && !helpers.includes(node))
  const first = helpers.find((node) => node.pos >= (before?.end ?? 0))!
  return { from: first.getStart(file), to: last.end }
}

function declaredName(statement: ts.Statement): string {
  const name = ts.isVariableStatement(statement)
    ? statement.declarationList.declarations[0]?.name
    : ts.isFunctionDeclaration(statement) && statement.name
  return name && ts.isIdentifier(name) ? name.text : ''
}
