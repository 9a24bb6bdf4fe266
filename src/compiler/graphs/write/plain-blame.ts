// Writes the cold paths of a graph that has no runtime. They give the same errors as `blame` and
// `missing-parameters.ts` in the runtime.
import type { Node } from 'oxc-parser'
import { INVALID_OPERAND } from '../../../runtime/graphs/invalid-operand.js'
import { outermost } from '../../syntax/ast.js'
import type { Scopes } from '../../syntax/scopes.js'
import type { StaticNode } from '../analyse.js'
import { literalOf, quoted, staticName } from '../constants.js'
import { parametersOf } from '../parameters.js'
import { joined } from './text.js'
import type { Writer } from './writer.js'

/** The names that a pattern or a member expression reads with no default value. */
function getRequiredNames(use: Node | undefined, scopes: Scopes): string[] {
  if (use?.type === 'AssignmentPattern') return getRequiredNames(use.left, scopes)
  if (use?.type === 'VariableDeclarator' && use.id.type === 'ObjectPattern') {
    return getRequiredNames(use.id, scopes)
  }
  const reads: Node[] =
    use?.type === 'ObjectPattern'
      ? use.properties.filter(
          (property) => property.type === 'Property' && property.value.type !== 'AssignmentPattern',
        )
      : use?.type === 'MemberExpression'
        ? [use]
        : []
  return reads.flatMap((read) => staticName(read, scopes) ?? [])
}

function getRequiredParameters({ fn }: StaticNode, scopes: Scopes): string[] {
  const [first] = parametersOf(fn!)
  const pattern = first?.type === 'AssignmentPattern' ? first.left : first
  const references = (pattern && scopes.bindingOf(pattern)?.references) ?? []
  const uses = [pattern, ...references.map(({ identifier }) => outermost(identifier).parent!)]
  return [...new Set(uses.flatMap((use) => getRequiredNames(use, scopes)))]
}

export function writePlainBlame({ graph, inliner, lines, names }: Writer): void {
  const [blame, formatMissing] = [names.of('blame'), names.of('formatMissing')]
  const entries = graph.nodes.map((node) => {
    const required = getRequiredParameters(node, inliner.scopes).map(quoted)
    return `[${literalOf(node)}, [[${required.join(', ')}], [${node.deps.map(literalOf).join(', ')}]]]`
  })
  const writeLines = (...statements: string[]) => statements.forEach((text) => lines.line(text))
  lines.block(
    `var ${formatMissing} = (key, params) => {`,
    () =>
      writeLines(
        `var nodes = new globalThis.Map([${joined(entries)}]);`,
        'var keys = new globalThis.Set([key]), names = new globalThis.Set();',
        'keys.forEach((next) => {',
        '  nodes.get(next)[0].forEach((name) => params?.[name] === void 0 && names.add(`"${name}"`));',
        '  nodes.get(next)[1].forEach((dependency) => keys.add(dependency));',
        '});',
        "return globalThis.Array.from(names).sort().join(', ');",
      ),
    '};',
  )
  lines.block(
    `var ${blame} = (error, key, params) => {`,
    () =>
      writeLines(
        `var message = error instanceof globalThis.Error ? error.message : '', names;`,
        `if (${INVALID_OPERAND}.test(message) && !message.includes('Missing parameter: ') && (names = ${formatMissing}(key, params))) {`,
        '  var annotated = `${message} (Missing parameter: ${names})`;',
        "  globalThis.Reflect.set(error, 'stack', error.stack?.replace(message, () => annotated));",
        "  globalThis.Reflect.set(error, 'message', annotated);",
        '}',
        "(globalThis[Symbol.for('formula.failedNode')] ??= new WeakMap()).set(Object(error), key);",
        'return error;',
      ),
    '};',
  )
  lines.block(
    `${blame}.checkNaN = (key, params) => {`,
    () =>
      writeLines(
        `var names = ${formatMissing}(key, params);`,
        'if (!names) return;',
        'var error = new globalThis.TypeError(`"${key}" is NaN. Missing parameter: ${names}`);',
        `throw ${blame}(Object.assign(error, { code: 'missing-parameter' }), key);`,
      ),
    '};',
  )
}
