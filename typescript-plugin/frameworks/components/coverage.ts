import { coversTemplate } from '../../../src/compiler/components/coverage.js'
import { blocksOf } from '../../../src/compiler/components/scripts.js'
import type { Diagnostic, Span } from '../../../src/compiler/diagnostics/diagnostic.js'
import { compileGraphs } from '../../../src/compiler/graphs/compile.js'
import type { ResolvedOptions } from '../../../src/compiler/options.js'
import { readHalfTyped } from '../../../src/compiler/projection/repair.js'
import type { SourceFile } from '../../../src/compiler/source-file.js'
import type { Framework } from './discovery.js'

/** What the directives of a component cover. Offsets are those of the component's text. */
export interface Coverage {
  isMarked: boolean
  /** Mistakes in directives and graphs. */
  errors: Diagnostic[]
  /** Whether operators are overloaded in a script; `undefined` outside of any. */
  inScript(offset: number): boolean | undefined
  inTemplate(offset: number): boolean
}

const graphErrors = (file: SourceFile) =>
  file.directives.marked && file.syntaxErrors.length === 0 ? compileGraphs(file).diagnostics : []

const holds = ({ start, end }: Span, offset: number) => start <= offset && offset < end

export function coverageOf(
  source: string,
  framework: Framework,
  options: Pick<ResolvedOptions, 'templates'>,
): Coverage {
  const { scripts: all, prose } = blocksOf(source, framework)
  const scripts = all
    .filter(({ isApart }) => !isApart)
    .map((script) => ({ ...script, file: readHalfTyped(script.text, script.dialect).file }))
  const files = scripts.map(({ file }) => file)
  const isCovered = coversTemplate(files, options)
  return {
    isMarked: files.some(({ directives }) => directives.marked),
    errors: files.flatMap((file) => [...file.directives.errors, ...graphErrors(file)]),
    inScript(offset) {
      const script = scripts.find((block) => holds(block, offset))
      if (!script) return undefined
      const around = [...script.file.directives.regions].filter(([node]) => holds(node, offset))
      const length = ([{ start, end }]: [Span, boolean]) => end - start
      return around.sort((a, b) => length(a) - length(b))[0]?.[1] ?? false
    },
    inTemplate: (offset) => isCovered && !prose.some((span) => holds(span, offset)),
  }
}
