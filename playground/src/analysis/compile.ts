import ts from 'typescript'
import { survey } from '../../../src/cli/graph/survey.js'
import { FormulaError } from '../../../src/compiler/diagnostics/report.js'
import { layOut } from '../../../src/compiler/layout.js'
import { resolveOptions } from '../../../src/compiler/options.js'
import { compile } from '../../../src/compiler/transform.js'
import { pictureOf } from '../../../src/inspect/picture.js'
import { drawSvg } from '../../../src/inspect/svg.js'
import type { Compiled, Draft } from '../protocol.js'
import { findHelpers } from './helpers.js'

const FILE = 'main.ts'
/** It runs as a module even with no import. A script's helpers would have long, hashed names. */
const DIALECT = { language: 'ts', sourceType: 'module' } as const

export function compileDraft({ source, options }: Draft): Compiled {
  const graph = draw(source)
  try {
    const result = compile(source, FILE, DIALECT, resolveOptions(options))
    const code = result?.code ?? source
    const shown = layOut(code, source, FILE)
    const helpers = findHelpers(shown, source)
    return { shown, helpers, isMarked: !!result, graph, ...toScript(code) }
  } catch (error) {
    if (!(error instanceof FormulaError)) throw error
    return { refusal: error.message, isMarked: true, graph }
  }
}

/** TypeScript writes output for broken text too, and that must not run. */
function toScript(code: string): Pick<Compiled, 'script' | 'refusal'> {
  const { outputText, diagnostics: [fault] = [] } = ts.transpileModule(code, {
    fileName: FILE,
    reportDiagnostics: true,
    compilerOptions: { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2022 },
  })
  if (fault) return { refusal: ts.flattenDiagnosticMessageText(fault.messageText, '\n') }
  return { script: outputText.replace(/^#!.*/, '') }
}

/** Drawn from the text alone, so a shared link has its picture before it may run. */
function draw(source: string): Compiled['graph'] {
  const { graphs, diagnostics } = survey(source, FILE)
  if (graphs.length === 0) {
    const isBroken = diagnostics.length > 0
    return { note: isBroken ? 'Correct the error to see graphs.' : 'This file creates no graph.' }
  }
  const pictures = graphs.map((graph) => {
    const name = graph.name ?? `graph on line ${graph.line}`
    return pictureOf(graph, { title: `${name} (${graph.compiled ? '' : 'not '}compiled)` })
  })
  try {
    return { svg: drawSvg(pictures, 'LR') }
  } catch (error) {
    if (!(error instanceof RangeError)) throw error
    return { note: error.message }
  }
}
