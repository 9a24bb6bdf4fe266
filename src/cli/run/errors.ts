import { existsSync } from 'node:fs'
import { isAbsolute, relative, sep } from 'node:path'
import { fileURLToPath } from 'node:url'
import { inspect } from 'node:util'
import type { TransformFailure } from 'esbuild'
import { codeError, wrongUse, type Failure } from '../exit.js'

interface StackLocation {
  file: string
  line: number
  column: number
}

const OWN_FOLDER = import.meta.dirname + sep
const FRAME = /^\s+at (?:.*? \(|async )?(.+):(\d+):(\d+)\)?$/gm

const pathOf = (name: string) => (name.startsWith('file:') ? fileURLToPath(name) : name)

export const misuse = (cause: string) => wrongUse('wrong-use', { cause, command: 'formula run' })

/** What the user's code threw, as one line that starts with the place. */
export function failureOf(what: string, error: unknown): Failure {
  const place = placeOf(error)
  const cause = describe(error).replace(/(?<![.?!])$/, '.')
  const where = place && `${place.file}:${place.line}:${place.column}`
  return codeError('run-failed', { what, cause }, where)
}

/** The innermost place in the user's own files. */
export function placeOf(error: unknown): StackLocation | undefined {
  const { stack, errors } = Object(error) as Partial<TransformFailure>
  const location = errors?.[0]?.location
  const places = location?.file
    ? [{ file: pathOf(location.file), line: location.line, column: location.column + 1 }]
    : [...String(stack).matchAll(FRAME)].map(([, file, line, column]) => ({
        file: pathOf(file!),
        line: Number(line),
        column: Number(column),
      }))
  const place = places.find(
    ({ file }) =>
      isAbsolute(file) &&
      !file.startsWith(OWN_FOLDER) &&
      !file.includes(`${sep}node_modules${sep}`) &&
      existsSync(file),
  )
  return place && { ...place, file: relative('.', place.file) }
}

export function describe(error: unknown, depth = 3): string {
  if (!(error instanceof Error || Error.isError(error))) {
    return inspect(error, { breakLength: Infinity, compact: true }).replace(/\s*\n\s+at .*/g, '')
  }
  const message = String(error.message)
    .trim()
    .replace(/\s*\n\s*/g, ' ')
  const text = error.name === 'Error' && message ? message : `${error.name}: ${message}`
  const hasCause = error.cause !== undefined && depth > 0
  return hasCause ? `${text} (caused by ${describe(error.cause, depth - 1)})` : text
}

/** Node would end without a word when a promise is pending and nothing can settle it. */
export function unlessStalled<T>(work: Promise<T>, describeWork: () => string): Promise<T> {
  return new Promise((resolve, reject) => {
    const onIdle = () => reject(codeError('run-stalled', { what: describeWork() }))
    process.once('beforeExit', onIdle)
    work.then(resolve, reject).finally(() => process.off('beforeExit', onIdle))
  })
}
