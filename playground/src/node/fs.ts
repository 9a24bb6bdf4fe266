/** JSON, written in by the build. */
declare const DECLARATIONS: string

/** The worker's whole disk. */
export const files = new Map<string, string>(Object.entries(JSON.parse(DECLARATIONS)))

export function readFileSync(path: string, encoding?: 'utf8'): string | Buffer {
  const text = files.get(path)
  if (text === undefined) {
    throw Object.assign(new Error(`The playground has no file ${path}.`), { code: 'ENOENT' })
  }
  return encoding ? text : Buffer.from(text)
}

export const statSync = (path: string) => ({ isFile: () => files.has(path) })

// The page has no links for a glob's folder to lead through.
export const existsSync = () => false
export const realpathSync = (path: string) => path
