import type { ImportDeclaration, Node } from 'oxc-parser'
import type { Rewrite } from '../rewrite.js'
import type { SourceFile } from '../source-file.js'
import { PACKAGE } from './factories.js'

const importsOf = ({ program }: SourceFile) =>
  program.body.filter(
    (node): node is ImportDeclaration =>
      node.type === 'ImportDeclaration' &&
      node.importKind !== 'type' &&
      node.source.value.startsWith(PACKAGE),
  )

/** Removes the imports that only these creations of graphs used. */
export function removeImports(
  file: SourceFile,
  creations: readonly Node[],
  rewrite: Rewrite,
): void {
  // A template may use an import, and a bundler drops an unused one.
  if (file.dialect.component) return
  const isGone = ({ start }: Node) =>
    creations.some((node) => node.start <= start && start < node.end)
  const unused = importsOf(file).filter(({ specifiers }) => {
    const uses = specifiers.flatMap(({ local }) => file.scopes.bindingOf(local)?.references ?? [])
    return uses.length > 0 && uses.every(({ identifier }) => isGone(identifier))
  })
  // With no import or export left, a host would take the file for a script, which is not strict.
  const isModule = file.program.body.some(
    (node) =>
      /^(?:Import|Export)/.test(node.type) &&
      !unused.includes(node as ImportDeclaration) &&
      !Object.values(node).includes('type'),
  )
  for (const [at, declaration] of unused.entries()) {
    rewrite.replace(declaration, isModule || at > 0 ? ';' : 'export {};')
  }
}
