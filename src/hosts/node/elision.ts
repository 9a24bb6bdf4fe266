import { findPackageJSON, isBuiltin } from 'node:module'
import { fileURLToPath, pathToFileURL } from 'node:url'
import type { ImportDeclaration, Span } from 'oxc-parser'
import { skipTrivia } from '../../compiler/syntax/ast.js'
import { Scopes } from '../../compiler/syntax/scopes.js'
import { parse } from '../../compiler/syntax/parse.js'
import { RELATIVE } from '../../project/imports.js'
import { isFile } from '../../project/paths.js'
import { isInstalled } from './files.js'
import { getExportName, importedBy, listExports, resolveImport, scriptOf } from './imports.js'
import type { Resolver } from './resolver.js'

/**
 * Removes the imports and exports that name only types, as `tsc` does without
 * `verbatimModuleSyntax`. `code` is the ES module at `path`, with its types stripped. Line numbers
 * are preserved, and an import that Node can link stays for its side effects.
 */
export function elideTypeBindings(code: string, path: string, resolver: Resolver): string {
  const { program, errors } = parse(code, { language: 'js', sourceType: 'module' })
  if (errors.length > 0) return code
  const scopes = new Scopes(program)
  const usedBindings = new Set(scopes.nodes.map((node) => scopes.referenceOf(node)?.binding))
  const hasEval = scopes.nodes.some((node) => scopes.isGlobal(node, 'eval'))
  const getText = ({ start, end }: Span) => code.slice(start, end)

  let output = code
  /** `text` is no longer than `span`. Editing from the end keeps earlier offsets valid. */
  const replaceSpan = (span: Span, text: string) => {
    const padding = getText(span).replace(/./g, ' ')
    const replacement = padding.replace(/^ */, (line) => text.padEnd(line.length))
    output = output.slice(0, span.start) + replacement + output.slice(span.end)
  }

  for (const statement of program.body.toReversed()) {
    if (statement.type === 'ExportNamedDeclaration' && !statement.source) {
      const { specifiers } = statement
      const values = specifiers.filter(({ local }) => scopes.root.lookup(getExportName(local)))
      if (values.length < specifiers.length) {
        replaceSpan(statement, `export{${values.map(getText).join()}}`)
      }
    }
    // `import defer` and `import source` are written for their effect on loading.
    if (statement.type !== 'ImportDeclaration' || statement.phase) continue
    const { specifiers, source, start } = statement
    const used = specifiers.filter(({ local }) => usedBindings.has(scopes.bindingOf(local)))
    if (used.length > 0 && used.length === specifiers.length) continue
    const isSideEffectImport = specifiers.length === 0 && !hasBraces(code, statement)
    if (isSideEffectImport) continue
    if ((used.length === 0 || hasEval) && isLinkable(statement, path, resolver)) {
      if (hasEval) continue
    } else if (used.length === 0) {
      replaceSpan(statement, ';')
      continue
    }
    const named = used.filter(({ type }) => type === 'ImportSpecifier').map(getText)
    const clauses = used.filter(({ type }) => type !== 'ImportSpecifier').map(getText)
    if (named.length > 0) clauses.push(`{${named.join()}}`)
    const head = clauses.length > 0 ? `import ${clauses.join()} from` : 'import'
    replaceSpan({ start, end: source.start }, head)
  }
  return output
}

const hasBraces = (code: string, { start }: ImportDeclaration) =>
  code[skipTrivia(code, start + 'import'.length)] === '{'

/** Whether Node itself can resolve `declaration` in `importer` and bind each name that it imports. */
function isLinkable(declaration: ImportDeclaration, importer: string, resolver: Resolver): boolean {
  const specifier = declaration.source.value
  if (isBuiltin(specifier)) return true
  try {
    const base = pathToFileURL(importer)
    const isNative = RELATIVE.test(specifier)
      ? isFile(fileURLToPath(new URL(specifier, base)))
      : specifier.startsWith('#') || findPackageJSON(specifier, base) !== undefined
    if (!isNative) return false
    const target = scriptOf(resolveImport(specifier, importer, resolver))
    // An import that closes a cycle would change the evaluation order of a program written for `tsc`.
    if (importedBy(target, resolver).some(({ path }) => path === importer)) return false
    // The names that CommonJS exports are not known before it is loaded.
    if (target.program.sourceType !== 'module' && !isInstalled(target.path)) return true
    const exported = listExports(target, resolver)
    return declaration.specifiers.every(
      (item) => item.type !== 'ImportSpecifier' || exported.has(getExportName(item.imported)),
    )
  } catch {
    // The module cannot be resolved or read, so it can have supplied types only.
    return false
  }
}
