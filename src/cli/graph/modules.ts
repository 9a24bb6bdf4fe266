import { dirname, relative, resolve as resolvePath } from 'node:path'
import type { StringLiteral } from 'oxc-parser'
import { analyseGraphs } from '../../compiler/graphs/analyse.js'
import { Modules, type Module } from '../../compiler/graphs/modules.js'
import { readSource, type SourceFile } from '../../compiler/source-file.js'
import { dialectOf, SCRIPT } from '../../compiler/syntax/dialect.js'
import { aliased, beside, ENDINGS, RELATIVE } from '../../project/imports.js'
import { isFile } from '../../project/paths.js'
import { Projects } from '../../project/projects.js'
import { readSourceFile } from '../source.js'

/** Bundlers also find these two for an import that has no ending. */
const BUNDLER_ENDINGS = [...ENDINGS, '.mts', '.mjs']

const isScript = (path: string) => SCRIPT.test(path)

/** The project's own modules, read from the disk. */
export class ModulesOnDisk extends Modules {
  readonly #known = new Map<string, Module>()

  add(path: string, source: SourceFile, code: string): Module {
    const module = { path, code, source, graphs: analyseGraphs(source) }
    this.#known.set(resolvePath(path), module)
    return module
  }

  protected override load({ value }: StringLiteral, importer: Module): Module | undefined {
    const path = findImported(value, resolvePath(importer.path))
    if (!path || !isScript(path) || this.#known.has(path)) return this.#known.get(path!)
    const { code } = readSourceFile(path)
    return this.add(relative('.', path), readSource(code, dialectOf(path)), code)
  }
}

function findImported(request: string, importer: string): string | undefined {
  if (!RELATIVE.test(request)) {
    const tsconfig = new Projects().ownerOf(importer)
    return tsconfig && aliased(request, importer, tsconfig, BUNDLER_ENDINGS)
  }
  // In JavaScript, './a.js' means that file even where a.ts lies beside it.
  const exact = resolvePath(dirname(importer), request)
  if (/\.[cm]?js$/.test(importer) && isScript(exact) && isFile(exact)) return exact
  return beside(request, importer, { accepts: isScript, endings: BUNDLER_ENDINGS })
}
