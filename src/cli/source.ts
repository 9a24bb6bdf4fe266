import { readFileSync } from 'node:fs'
import { decode, encodingOf, type Encoding } from '../project/text.js'
import { EXIT, Failure, isFormulaError, wrongUse } from './exit.js'

export interface Source {
  /** Without a byte-order mark. */
  code: string
  encoding: Encoding
}

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file',
  ENOTDIR: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
}

/** Reads UTF-8 and UTF-16, and refuses anything else. */
export function readSourceFile(file: string): Source {
  const bytes = readBytes(file)
  return { code: asWrongUse(() => decode(bytes, file)), encoding: encodingOf(bytes) as Encoding }
}

export function asWrongUse<Result>(read: () => Result): Result {
  try {
    return read()
  } catch (error) {
    if (!isFormulaError(error)) throw error
    throw new Failure(EXIT.wrongUse, error.loc ? error.message : `formula: ${error.message}`)
  }
}

function readBytes(file: string): Buffer {
  try {
    return readFileSync(file)
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException
    throw wrongUse('file-unreadable', { file, cause: CAUSES[code] ?? message })
  }
}
