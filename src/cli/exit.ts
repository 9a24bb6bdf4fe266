import { CommanderError, type Command } from 'commander'
import type { DiagnosticCode } from '../compiler/diagnostics/catalogue.js'
import { diagnostic, NOWHERE, type DiagnosticValues } from '../compiler/diagnostics/diagnostic.js'
import { summarise, type Report } from '../compiler/diagnostics/report.js'
import { escapeControls } from '../inspect/text.js'

/** A command that sets no `process.exitCode` and throws nothing ends clean. */
export const EXIT = { clean: 0, codeError: 1, wrongUse: 2, ownFault: 70 } as const

type Printable = Pick<Report, 'message'> & { frame?: string | undefined }

/** Ends a command with one line and no stack. */
export class Failure extends Error {
  constructor(
    readonly exitCode: number,
    message: string,
  ) {
    super(message)
  }
}

export function wrongUse<Code extends DiagnosticCode>(code: Code, values: DiagnosticValues<Code>) {
  return new Failure(EXIT.wrongUse, `formula: ${summarise(diagnostic(code, NOWHERE, values))}`)
}

export function codeError<Code extends DiagnosticCode>(
  code: Code,
  values: DiagnosticValues<Code>,
  place = 'formula',
) {
  return new Failure(EXIT.codeError, `${place}: ${summarise(diagnostic(code, NOWHERE, values))}`)
}

/** Compares `name`, since the type service's bundle has its own copy of the class. */
export function isFormulaError(error: unknown): error is Error & Partial<Report> {
  return (error as Error | undefined)?.name === 'FormulaError'
}

export function printReport({ message, frame }: Printable): void {
  process.stderr.write(`${escapeControls(message)}\n${frame ? `${frame}\n` : ''}`)
}

/** Prints what stopped a command, and sets the exit code. */
export function fail(error: unknown): void {
  if (error instanceof Failure) {
    printReport(error)
    process.exitCode = error.exitCode
  } else if (isFormulaError(error)) {
    printReport(error)
    process.exitCode = error.loc ? EXIT.codeError : EXIT.wrongUse
  } else {
    console.error('formula: This is a fault in unplugin-formula. Please report it.\n', error)
    process.exitCode = EXIT.ownFault
  }
}

/** Runs the command that the arguments name. */
export async function execute(program: Command): Promise<void> {
  for (const stream of [process.stdout, process.stderr]) {
    stream.on('error', (error: NodeJS.ErrnoException) => {
      // A reader such as `head` may leave early.
      if (error.code !== 'EPIPE') throw error
    })
  }
  for (const command of [program, ...program.commands]) {
    const name = command === program ? program.name() : `${program.name()} ${command.name()}`
    command.configureOutput({ outputError() {} }).exitOverride((error) => {
      if (/^commander\.(?:help|version)/.test(error.code)) throw error
      throw wrongUse('wrong-use', { cause: asSentence(error.message), command: name })
    })
  }
  try {
    await program.parseAsync()
  } catch (error) {
    if (!(error instanceof CommanderError)) fail(error)
    else if (error.exitCode !== 0) process.exitCode = EXIT.wrongUse
  }
}

function asSentence(message: string): string {
  return message
    .replace(/^error: (.)/, (_, first) => first.toUpperCase())
    .replace('\n(Did', ' (did')
    .replace(/\.$/, '')
}
