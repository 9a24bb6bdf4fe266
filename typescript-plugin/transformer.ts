import type ts from 'typescript'
import { diagnostic, NOWHERE } from '../src/compiler/diagnostics/diagnostic.js'
import { FormulaError } from '../src/compiler/diagnostics/report.js'
import type { TypeScript } from './engines/classic/typescript.js'
import { transformProgram } from './service/hosted/transform.js'

export default function transformer(
  program: ts.Program,
  host: ts.CompilerHost | undefined,
  entry: Record<string, unknown>,
  extras?: { ts: TypeScript },
): ts.Program {
  if (!extras) throw new FormulaError(diagnostic('transformer-misconfigured', NOWHERE, {}))
  // A patched tsserver runs transformers too, but there the editor plugin does the work.
  if (!host?.getCancellationToken) transformProgram(extras.ts, program, host, { entry })
  return program
}
