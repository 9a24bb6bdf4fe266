// Adds and removes whole statements. Each step works on a freshly parsed text, so that edits never
// overlap.
import type { Node } from 'oxc-parser'
import { addImport, applyEdits, type Edit } from '../../src/compiler/fixes.js'
import { readSource, type SourceFile } from '../../src/compiler/source-file.js'
import type { Dialect } from '../../src/compiler/syntax/dialect.js'

export type Step = (tree: SourceFile) => Edit[]

export function afterSteps(text: string, dialect: Dialect, steps: readonly Step[]): string {
  let tree: SourceFile | undefined
  for (const step of steps) {
    const edits = step((tree ??= readSource(text, dialect)))
    if (edits.length > 0) [text, tree] = [applyEdits(text, edits), undefined]
  }
  return text
}

const importsOf = ({ program }: SourceFile) =>
  program.body.filter((one) => one.type === 'ImportDeclaration')

/** `import 'specifier'`, unless the file has it. */
export const loading =
  (specifier: string): Step =>
  (tree) =>
    importsOf(tree).some((one) => one.source.value === specifier && one.importKind !== 'type')
      ? []
      : addImport(tree, specifier).edits

/**
 * Adds names to an import of a module, or writes a new one. A string in place of a list is the
 * default import's name.
 */
export const importing =
  (specifier: string, names: string | readonly string[]): Step =>
  (tree) => {
    if (typeof names === 'string') return addImport(tree, specifier, names).edits
    const last = importsOf(tree)
      .filter((one) => one.source.value === specifier && one.importKind !== 'type')
      .flatMap((one) => one.specifiers)
      .findLast((one) => one.type === 'ImportSpecifier')
    const list = names.join(', ')
    return last
      ? [{ start: last.end, end: last.end, text: `, ${list}` }]
      : addImport(tree, specifier, `{ ${list} }`).edits
  }

/** Takes a name out of its import, once nothing uses it. */
export const unimporting =
  (name: string): Step =>
  (tree) => {
    const binding = tree.scopes.root.bindings.get(name)
    const specifier = binding?.declaration
    const statement = specifier?.parent
    const mentions = tree.scopes.nodes.filter(
      (one) => 'name' in one && one.name === name && one.start > (statement?.end ?? 0),
    )
    if (statement?.type !== 'ImportDeclaration' || specifier!.type !== 'ImportSpecifier') return []
    if (
      mentions.some((one) => one.parent?.type !== 'MemberExpression' || one.parent.object === one)
    )
      return []
    const named = statement.specifiers.filter((one) => one.type === 'ImportSpecifier')
    if (statement.specifiers.length === 1) return [removal(statement, tree.code)]
    const index = named.findIndex((one) => one === specifier)
    const [previous, next] = [named[index - 1], named[index + 1]]
    const start = next ? specifier!.start : (previous?.end ?? specifier!.start)
    return [{ start, end: next?.start ?? specifier!.end, text: '' }]
  }

/** Removes a statement, with its line if nothing else is on it. A comment stays. */
export function removal(statement: Node, code: string): Edit {
  const { start } = statement
  // In code without semicolons, the `;` that guards the next line is parsed as this statement's
  // end, and must stay.
  const end = start + code.slice(start, statement.end).replace(/\s*\n\s*;$/, '').length
  const [margin] = /[ \t]*$/.exec(code.slice(code.lastIndexOf('\n', start) + 1, start))!
  const startsLine = start === margin.length || code[start - margin.length - 1] === '\n'
  const [rest, lineEnd] = /^[ \t]*(\r?\n)?/.exec(code.slice(end, end + 200))!
  if (!startsLine) return { start, end, text: /[;{]\s*$/.test(code.slice(0, start)) ? '' : ';' }
  return { start: lineEnd ? start - margin.length : start, end: end + rest.length, text: '' }
}
