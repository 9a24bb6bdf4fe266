import { writeFileSync } from 'node:fs'
import { labelOf, quote } from '../../../inspect/text.js'
import { INTERNALS } from '../../../runtime/graphs/core.js'
import type { Explanation } from '../../../runtime/graphs/explain.js'
import { wrongUse } from '../../exit.js'
import { misuse } from '../errors.js'
import type { Evaluation } from '../evaluate.js'
import { printJson } from '../output.js'
import { outline } from './outline.js'
import { drawPage } from './page.js'
import { drawTrees } from './tree.js'

export interface ExplainFlags {
  explain?: boolean
  html?: string
  json?: boolean
}

/** How many characters of a value are shown. */
const VALUE_LENGTH = { terminal: 80, page: 1000 }

/** A slip such as `--html model.ts` must not overwrite a source file. */
export function checkPagePath(path: string | undefined): void {
  if (path === undefined || /\.html?$/i.test(path)) return
  throw misuse(`--html takes a file that ends in .html, and not ${quote(path)}`)
}

export function printExplanations(
  run: Evaluation,
  byKey: ReadonlyMap<string, Explanation>,
  isJson: boolean,
): void {
  if (!isJson) return void process.stdout.write(drawTrees(treesOf(run, byKey, 'terminal')))
  // As a tree, JSON would repeat a shared node for every path to it.
  const reached = new Set(rootsOf(run, byKey))
  for (const { deps } of reached) for (const dep of deps) reached.add(dep)
  printJson(
    [...reached].map(({ label, deps, ...found }) => ({
      ...found,
      ...(label && { label }),
      deps: deps.map(({ key }) => key),
      ...('error' in found && { error: String(found.error) }),
    })),
  )
}

export function writePage(
  run: Evaluation,
  byKey: ReadonlyMap<string, Explanation>,
  path: string,
): void {
  const roots = rootsOf(run, byKey)
  const names = roots.slice(0, 3).map(({ key, label }) => labelOf(label || key))
  const title = `Explanation of ${names.join(', ')}${roots.length > 3 ? ' and others' : ''}`
  const missing = [...new Set(roots.flatMap((root) => root.missing ?? []))].map(labelOf)
  const page = drawPage(title, treesOf(run, byKey, 'page'), missing)
  try {
    writeFileSync(path, page)
  } catch (error) {
    throw wrongUse('page-unwritable', { file: quote(path), cause: (error as Error).message })
  }
}

const rootsOf = ({ keys }: Evaluation, byKey: ReadonlyMap<string, Explanation>) =>
  keys.flatMap((key) => byKey.get(key) ?? [])

const treesOf = (
  run: Evaluation,
  byKey: ReadonlyMap<string, Explanation>,
  medium: keyof typeof VALUE_LENGTH,
) => outline(rootsOf(run, byKey), run.graph[INTERNALS].nodes, run.overrides, VALUE_LENGTH[medium])
