import type ts from 'typescript'
import { toDiagnostic, toReport } from '../../engines/classic/reports.js'
import { classicTypes } from '../../engines/classic/types.js'
import type { TypeScript } from '../../engines/classic/typescript.js'
import type { Report } from '../../engines/program.js'
import { explained, relocated, suggested } from '../diagnostics.js'
import type { Projections } from './projections.js'

/** Maps diagnostics from the projected program to the one that holds the user's text. */
export class Diagnostics {
  constructor(
    readonly typescript: TypeScript,
    readonly projections: Projections,
  ) {}

  /** For a file's semantic diagnostics. `file` is the user's. */
  explain(found: readonly ts.Diagnostic[], file: ts.SourceFile, checked: ts.Program) {
    const { typescript, projections } = this
    if (found.length === 0 && !projections.byName.has(file.fileName)) return []
    const isUnparsed = projections.program.getSyntacticDiagnostics(file).length > 0
    const types = classicTypes(typescript, checked)
    return this.from(explained(projections, types, file.fileName, this.#to(found), isUnparsed))
  }

  suggest(found: readonly ts.Diagnostic[], file: ts.SourceFile, checked: ts.Program) {
    const types = classicTypes(this.typescript, checked)
    return this.from(suggested(this.projections, types, file.fileName, this.#to(found)))
  }

  relocate<Found extends ts.Diagnostic>(found: readonly Found[]): Found[] {
    return this.from(relocated(this.projections, this.#to(found))) as Found[]
  }

  /** Turns reports that already refer to the user's text into diagnostics. */
  from(reports: readonly Report<ts.Diagnostic>[]): ts.Diagnostic[] {
    return reports.map((one) => toDiagnostic(this.typescript, one, this.projections.program))
  }

  #to(found: readonly ts.Diagnostic[]) {
    return found.map((one) => toReport(this.typescript, one))
  }
}
