import { resolve } from 'node:path'
import { summarise } from '../compiler/diagnostics/report.js'
import { layOut } from '../compiler/layout.js'
import type { TypedFile } from '../compiler/operators/typed/resolution.js'
import { resolveOptions, type ResolvedOptions } from '../compiler/options.js'
import { lineStarts, positionAt } from '../compiler/syntax/lines.js'
import { compileModule } from '../hosts/compile.js'
import { MAY_MATTER } from '../hosts/marks.js'
import { createSkipWarner } from '../hosts/skipped.js'
import { printReport } from './exit.js'
import { optionsFor, ownershipOf, type CompilerFlags } from './options.js'
import { readSourceFile } from './source.js'

export async function show(file: string, flags: CompilerFlags): Promise<void> {
  const { code } = readSourceFile(file)
  const { main, warnings } = ownershipOf(file)
  for (const found of warnings) printReport({ message: `formula: ${summarise(found)}` })
  const options = resolveOptions({ ...main.options, ...optionsFor(file, flags) })
  const asksTypes = options.optimize === 'types' && MAY_MATTER.test(code)
  const typed = asksTypes ? await typesOf(resolve(file), code, options) : undefined
  const result = compileModule(code, file, options, { typed })
  const output = result ? layOut(result.code, code, file) : code
  process.stdout.write(output === '' || output.endsWith('\n') ? output : `${output}\n`)
  if (!result) return printReport({ message: `${file} ${whyUnchanged(file)}.` })
  // Warn if `include` or `exclude` leaves the file out, since a build would then not compile it.
  const leftOut = createSkipWarner(options)(code, resolve(file))
  for (const warning of [...result.warnings, ...leftOut]) printReport(warning)
  if (asksTypes) for (const message of dispatchesIn(file, code, typed)) printReport({ message })
}

async function typesOf(path: string, code: string, options: ResolvedOptions) {
  const { TypeSource } = await import('../../typescript-plugin/typed-build.js')
  const found = await new TypeSource(process.cwd(), options).resolve(path, code)
  return typeof found === 'string' ? undefined : found
}

/** A line for each operator that types do not resolve. */
function dispatchesIn(file: string, code: string, typed: TypedFile | undefined): string[] {
  if (!typed) return [`${file}: dispatched at run time: it is not a script that a tsconfig lists.`]
  const starts = lineStarts(code)
  return Object.entries(typed.operators).flatMap(([offset, resolution]) => {
    if (resolution.form !== 'dispatch') return []
    const { line, column } = positionAt(starts, Number(offset))
    return `${file}:${line + 1}:${column + 1}: dispatched at run time: ${resolution.reason}.`
  })
}

const whyUnchanged = (file: string) =>
  file.endsWith('.astro')
    ? 'is shown unchanged: the integration compiles the module that Astro makes of it'
    : 'has no directive, so it is unchanged'
