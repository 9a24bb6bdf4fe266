import { placeIn, shortPath } from '../../../typescript-plugin/engines/problems.js'
import { typedFileOf } from '../../../typescript-plugin/pitfalls/typed-file.js'
import { Values } from '../../../typescript-plugin/resolver/values.js'
import { adoptFile, type Adoption } from '../../../typescript-plugin/rewrites/adopt.js'
import { REASONS } from '../../../typescript-plugin/rewrites/conversions.js'
import { PRESET_PATH } from '../../compiler/presets/imports.js'
import { PRESETS } from '../../compiler/presets/index.js'
import { counted, say, type ReviewFlags } from '../changes/review.js'
import { wrongUse } from '../exit.js'
import { Workspace } from './workspace.js'

/**
 * Imports of the presets for the libraries that a file uses. They are appended to it, so that no
 * offset moves.
 */
function presetImports(file: string, source: string): string {
  if (file.includes('/node_modules/') || !/^\s*(?:import|export)\b/m.test(source)) return ''
  const names = (module: string) => source.includes(`'${module}'`) || source.includes(`"${module}"`)
  const presets = [...PRESETS.values()].filter(
    ({ name, modules }) =>
      modules.some(names) || (name === 'temporal' && /\bTemporal\./.test(source)),
  )
  return presets.map(({ name }) => `\n;import '${PRESET_PATH}${name}'`).join('')
}

/** `formula adopt`. */
export async function adopt(paths: string[], flags: ReviewFlags): Promise<void> {
  const workspace = new Workspace(paths)
  const adoptions = new Map<string, Adoption>()
  const sources = new Map<string, string>()
  const notes: string[] = []
  const textOf = (file: string, source: string) => (
    sources.set(file, source),
    source + presetImports(file, source)
  )
  await workspace.inspect(textOf, ({ texts, types }, files) => {
    const values = new Values(texts, types)
    const needsPresets = files.some((file) => texts.sourceOf(file) !== sources.get(file))
    if (needsPresets && !types.fileNames().some((file) => file.includes('/types/presets/')))
      throw wrongUse('adopt-not-installed', {})
    for (const file of values.kinds.length > 0 ? files : []) {
      const source = sources.get(file)!
      const { options, compiles } = texts.settingsOf(file)
      const typed =
        workspace.isSelected(file) &&
        compiles(file) &&
        typedFileOf(texts, types, file, values, source)
      const adoption = typed && adoptFile(typed, options)
      if (!adoption || (adoption.converted > 0 && !workspace.canWrite(file))) continue
      if (adoption.obstacle) workspace.leave(file, source, adoption.obstacle)
      for (const span of adoption.identities ?? []) {
        const { line, column } = placeIn(file, source, span).start
        notes.push(
          `${shortPath(file)}:${line + 1}:${column + 1}: This function keeps its calls: it compares two values by identity, which may be a bug.`,
        )
      }
      adoptions.set(file, adoption)
    }
  })

  const texts = await workspace.settle((spared) => {
    const changed = [...adoptions].filter(
      ([file, { text }]) => text !== sources.get(file) && !spared.has(file),
    )
    return new Map(changed.map(([file, { text }]) => [file, text]))
  })
  await workspace.finish(texts, flags, 'adopt', () => {
    for (const note of notes) say(note, 'yellow')
    const left = new Map<string, number>()
    const count = (reason: string, calls = 1) =>
      calls > 0 && left.set(reason, (left.get(reason) ?? 0) + calls)
    let converted = 0
    for (const [file, adoption] of adoptions) {
      if (texts.has(file)) converted += adoption.converted
      else count('a file that is named above', adoption.converted)
      for (const reason of adoption.left) count(REASONS[reason])
    }
    const total = [...left.values()].reduce((sum, calls) => sum + calls, converted)
    say(
      `${converted} of ${counted(total, 'call')} can be operators.${left.size > 0 ? ' These stay:' : ''}`,
    )
    for (const [reason, calls] of [...left].sort((a, b) => b[1] - a[1]))
      say(`  ${calls} for ${reason}`)
  })
}
