import { readSource, type SourceFile } from '../../compiler/source-file.js'
import { isFunction, unwrap, type FunctionNode } from '../../compiler/syntax/ast.js'

/** A loaded function as its text shows it. A bound or native one shows nothing. */
export function readFunction(fn: unknown): { node: FunctionNode; file: SourceFile } | undefined {
  const text = String(fn)
  // A method's text is no expression by itself.
  for (const code of [`(${text})`, `({ ${text} })`]) {
    const file = readSource(code, { language: 'jsx' })
    const [statement] = file.program.body
    if (file.syntaxErrors.length > 0 || statement?.type !== 'ExpressionStatement') continue
    const whole = unwrap(statement.expression)
    const method = whole.type === 'ObjectExpression' ? whole.properties[0] : undefined
    const node = method?.type === 'Property' ? method.value : whole
    if (isFunction(node)) return { node, file }
  }
  return undefined
}
