import { readFileSync } from './fs.js'

/** The commands' own reader brings their argument parser with it. */
export const readSourceFile = (path: string) => ({ code: String(readFileSync(path, 'utf8')) })
