import { readdirSync } from 'node:fs'
import { tryReadText } from '../../../typescript-plugin/engines/files.js'
import { shortPath } from '../../../typescript-plugin/engines/problems.js'
import { scriptsOf } from '../../compiler/components/scripts.js'
import { readSource } from '../../compiler/source-file.js'
import { SCRIPT } from '../../compiler/syntax/dialect.js'
import { MARK } from '../../hosts/marks.js'
import { OPTIONS_FILE } from '../../project/options-file.js'
import { absolute } from '../../project/paths.js'

const SKIPPED = /^(?:node_modules|dist|build|out|coverage|\.(?!vscode$).*)$/
const RUNTIME = /unplugin-formula\/(?:operators|graph|live|math|fimbul|inspect|presets)/
const SET_UP = /unplugin-formula|\bformula (?:check|build|dts|with|lsp)\b/

function* filesIn(folder: string): Generator<string> {
  for (const entry of readdirSync(folder, { withFileTypes: true })) {
    const path = absolute(folder, entry.name)
    if (entry.isFile()) yield path
    else if (entry.isDirectory() && !SKIPPED.test(entry.name)) yield* filesIn(path)
  }
}

/**
 * Lists what still refers to our package once `sources` are written. `unseen` are the marked files
 * outside `known`, which no tsconfig holds.
 */
export function setUpLeft(sources: ReadonlyMap<string, string>, known: ReadonlySet<string>) {
  const found = { setUp: [] as string[], users: [] as string[], unseen: [] as string[] }
  for (const file of filesIn('.')) {
    const isRead =
      SCRIPT.test(file) || /(?<!lock)\.(?:json|vue|svelte|astro)$|\/\.\w+rc$/.test(file)
    const text = sources.get(file) ?? (isRead ? tryReadText(file) : undefined) ?? ''
    if (!known.has(file) && isMarked(file, text)) found.unseen.push(file)
    if (file.endsWith(`/${OPTIONS_FILE}`)) found.setUp.push(shortPath(file))
    if (!file.endsWith('.json') && RUNTIME.test(text)) found.users.push(shortPath(file))
    for (const [index, line] of text.split('\n').entries()) {
      if (SET_UP.test(line) && !RUNTIME.test(line))
        found.setUp.push(`${shortPath(file)}:${index + 1}: ${line.trim().slice(0, 100)}`)
    }
  }
  return found
}

export function isMarked(file: string, text: string): boolean {
  if (!MARK.test(text) || file.endsWith('.json')) return false
  return scriptsOf(file, text).some(
    ({ start, end, dialect }) =>
      readSource(text.slice(start, end), dialect).directives.statements.length > 0,
  )
}
