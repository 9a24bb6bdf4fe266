import { ejectProgram, type EjectReply } from '../../../typescript-plugin/rewrites/eject-program.js'
import { withNamedKeys, type Ejection } from '../../../typescript-plugin/rewrites/eject.js'
import { habitsIn } from '../../../typescript-plugin/rewrites/plain-calls.js'
import { afterSteps, removal, type Step } from '../../../typescript-plugin/rewrites/statements.js'
import { scriptsOf } from '../../compiler/components/scripts.js'
import { mayHoldDirective } from '../../compiler/directives.js'
import { applyEdits } from '../../compiler/fixes.js'
import { PRESET_PATH, presetImportedBy } from '../../compiler/presets/imports.js'
import { keyMentions } from '../../compiler/projection/members.js'
import type { Dialect } from '../../compiler/syntax/dialect.js'
import { counted, say, type ReviewFlags } from '../changes/review.js'
import { EXIT } from '../exit.js'
import { isMarked, setUpLeft } from './leftovers.js'
import { Workspace, type NewTexts } from './workspace.js'

/** Ejects each marked file by itself, and learns which presets nothing needs afterwards. */
async function ejectEach(workspace: Workspace) {
  const sources = new Map<string, string>()
  const marked = new Set<string>()
  const replies: EjectReply[] = []
  await workspace.inspect(
    (_, source) => source,
    async ({ texts, types, components, resolve, ejectComponents }, scripts) => {
      const own = components.filter((file) => !sources.has(file))
      for (const file of [...scripts, ...own]) sources.set(file, texts.sourceOf(file))
      for (const file of scripts) if (texts.get(file)?.hasDirective) marked.add(file)
      for (const file of own) if (isMarked(file, sources.get(file)!)) marked.add(file)
      const habits = habitsIn([...sources.values()].join('\n'))
      const isWanted = (file: string) =>
        marked.has(file) && workspace.isSelected(file) && workspace.canWrite(file)
      replies.push(
        ejectProgram(texts, types, resolve(), { files: scripts.filter(isWanted), habits }),
        ...(await ejectComponents({ files: own.filter(isWanted), habits })),
      )
    },
  )

  const ejections = new Map<string, Ejection>()
  for (const [file, ejection] of new Map(replies.flatMap((one) => Object.entries(one.ejections)))) {
    for (const obstacle of ejection.obstacles) workspace.leave(file, sources.get(file)!, obstacle)
    if (ejection.obstacles.length === 0) ejections.set(file, ejection)
  }
  // The reply from a framework's checker comes later and wins, because its program includes the
  // components.
  const resolved = new Map(replies.flatMap((one) => Object.entries(one.resolved)))
  const needed = new Set([...resolved.values()].flatMap(({ needs }) => needs))
  const needlessIn = (file: string) =>
    resolved.get(file)?.droppedImports.filter((name) => !needed.has(name)) ?? []
  return { sources, marked, ejections, needlessIn }
}

/** `formula eject`. */
export async function eject(paths: string[], flags: ReviewFlags): Promise<void> {
  const workspace = new Workspace(paths)
  const { sources, marked, ejections, needlessIn } = await ejectEach(workspace)

  const plan = (spared: ReadonlySet<string>): NewTexts => {
    const done = [...ejections].filter(([file]) => !spared.has(file))
    const texts = new Map(done.map(([file, { text }]) => [file, text]))
    const staying = [...marked].filter((file) => !texts.has(file)).map((file) => sources.get(file)!)
    const isFree = (preset: string) =>
      staying.every((source) => source.includes(PRESET_PATH + preset))
    const usesKeys = done.some(([, ejection]) => ejection.usesKeys)
    for (const [file, source] of sources) {
      if (spared.has(file) || (marked.has(file) && !texts.has(file) && !usesKeys)) continue
      let text = texts.get(file) ?? source
      const isDone = workspace.isSelected(file) && !mayHoldDirective(text)
      const presets = isDone ? needlessIn(file).filter(isFree) : []
      if (presets.length > 0)
        text = inScripts(file, text, (...script) =>
          afterSteps(...script, [withoutPresets(presets)]),
        )
      if (usesKeys && !keyMentions(text, false).next().done)
        text = inScripts(file, text, withNamedKeys)
      if (text !== source && workspace.canWrite(file)) texts.set(file, text)
    }
    return texts
  }
  const texts = await workspace.settle(plan)
  const leftovers = setUpLeft(
    new Map([...sources, ...texts]),
    new Set([...texts.keys(), ...workspace.obstacles.map(({ file }) => file)]),
  )
  for (const file of leftovers.unseen.filter((one) => workspace.isSelected(one))) {
    workspace.obstacles.push({
      file,
      line: 0,
      column: 0,
      cause: 'no tsconfig of the project holds it',
    })
  }
  if (workspace.obstacles.length > 0) process.exitCode = EXIT.codeError

  await workspace.finish(texts, flags, 'eject', () => {
    const count = [...ejections].reduce(
      (sum, [file, { converted }]) => sum + (texts.has(file) ? converted : 0),
      0,
    )
    say(`${counted(count, 'operator')} can be calls.`)
    if (workspace.obstacles.length > 0 || [...marked].some((file) => !texts.has(file))) return
    if (leftovers.setUp.length > 0) say('This set-up is left for you to remove:')
    for (const line of leftovers.setUp) say(`  ${line}`)
    if (leftovers.users.length > 0)
      say('These still import from the package, which needs no plugin for that:')
    for (const line of leftovers.users) say(`  ${line}`)
  })
}

const withoutPresets =
  (names: readonly string[]): Step =>
  ({ code, program }) =>
    program.body
      .filter((one) => names.includes(presetImportedBy(one) ?? ''))
      .map((one) => removal(one, code))

function inScripts(file: string, text: string, edit: (code: string, dialect: Dialect) => string) {
  const edits = scriptsOf(file, text).map(({ start, end, dialect }) => ({
    start,
    end,
    text: edit(text.slice(start, end), dialect),
  }))
  return applyEdits(text, edits)
}
