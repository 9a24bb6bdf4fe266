// What `formula adopt` and `formula eject` share: the project's files, and the check of a plan.
import { resolve } from 'node:path'
import { realPath, statOf } from '../../../typescript-plugin/engines/files.js'
import {
  isError,
  placeIn,
  shortPath,
  type Problem,
} from '../../../typescript-plugin/engines/problems.js'
import { Driver, type InspectedProject } from '../../../typescript-plugin/service/driver.js'
import type { Span } from '../../compiler/diagnostics/diagnostic.js'
import { dialectOf, SCRIPT } from '../../compiler/syntax/dialect.js'
import { Files, Unsafe } from '../changes/files.js'
import { counted, say, showDiff, writeIfAgreed, type ReviewFlags } from '../changes/review.js'
import { wrongUse } from '../exit.js'

/** By file, its new text. */
export type NewTexts = Map<string, string>

export interface Obstacle {
  file: string
  /** Counted from 0. */
  line: number
  column: number
  cause: string
}

const MAX_ROUNDS = 4

export class Workspace {
  readonly obstacles: Obstacle[] = []
  readonly #driver = new Driver({
    emits: false,
    cache: false,
    frameworks: () => import('../../../typescript-plugin/frameworks/index.js'),
  })
  readonly #files = new Files(process.cwd())
  readonly #selection: string[]
  #before: Map<string, Problem[]> | undefined

  /** With no `paths`, it takes the whole project. */
  constructor(paths: readonly string[]) {
    for (const file of paths) {
      if (!statOf(file))
        throw wrongUse('file-unreadable', { file, cause: 'there is no such file or folder' })
    }
    this.#selection = paths.map((path) => realPath(resolve(path)))
  }

  isSelected(file: string): boolean {
    const real = realPath(file)
    const selection = this.#selection
    return (
      selection.length === 0 ||
      selection.some((path) => real === path || real.startsWith(`${path}/`))
    )
  }

  /** Calls `look` for each project, with those of its files that no earlier project had. */
  async inspect(
    textOf: (file: string, source: string) => string,
    look: (project: InspectedProject, files: string[]) => unknown,
  ) {
    const seen = new Set<string>()
    await this.#driver.inspect(textOf, (project) => {
      const files = project.types.fileNames().filter((file) => isSource(file) && !seen.has(file))
      for (const file of files) seen.add(file)
      return look(project, files)
    })
  }

  leave(file: string, source: string, { cause, ...span }: Span & { cause: string }): void {
    this.obstacles.push({ file, ...placeIn(file, source, span).start, cause })
  }

  /** Whether a file can be written back byte for byte. If not, that is noted. */
  canWrite(file: string): boolean {
    try {
      return this.#files.read(file) !== undefined
    } catch (error) {
      if (!(error instanceof Unsafe)) throw error
      this.obstacles.push({ file, line: 0, column: 0, cause: error.message })
      return false
    }
  }

  /**
   * Type-checks the result of `plan`, and plans again without each file that gained an error or a
   * warning. `plan` returns the new texts, leaving out the files in `spared`.
   */
  async settle(plan: (spared: ReadonlySet<string>) => NewTexts): Promise<NewTexts> {
    const spared = new Set<string>()
    for (let round = 1; ; round++) {
      const texts = plan(spared)
      const worse = texts.size > 0 ? await this.#worsened(texts) : []
      if (worse.length === 0) return texts
      const changed = worse.filter(([file]) => texts.has(file))
      // If a new error cannot be traced to a changed file, nothing is changed at all.
      const isHopeless = changed.length === 0 || round === MAX_ROUNDS
      for (const [file, { place, message }] of isHopeless ? worse : changed) {
        const subject = isHopeless
          ? 'nothing was changed, since the check would say here'
          : 'the check would then say'
        this.obstacles.push({
          file,
          line: 0,
          column: 0,
          ...place?.start,
          cause: `${subject}: ${message.split('\n')[0]!.replace(/\.$/, '')}`,
        })
        spared.add(file)
      }
      if (isHopeless) return new Map()
    }
  }

  async #worsened(texts: NewTexts): Promise<[string, Problem][]> {
    const after = await this.#problems(texts)
    if (after.size === 0) return []
    const before = (this.#before ??= await this.#problems(new Map()))
    return [...after].flatMap(([file, problems]): [string, Problem][] => {
      const known = (before.get(file) ?? []).map(({ code }) => code)
      const gained = problems.find(
        ({ code }) => !known.includes(code) || !known.splice(known.indexOf(code), 1),
      )
      return gained ? [[file, gained]] : []
    })
  }

  async #problems(texts: NewTexts): Promise<Map<string, Problem[]>> {
    const found = new Map<string, Problem[]>()
    await this.#driver.inspect(
      (file, source) => texts.get(file) ?? source,
      (project) => {
        for (const problem of project.problems()) {
          const file = problem.place?.file
          if (file && (isError(problem) || problem.category === 'warning'))
            found.set(file, [...(found.get(file) ?? []), problem])
        }
      },
    )
    return found
  }

  /** Shows the diff and what was left, asks, and writes. `report` prints the command's own summary. */
  async finish(
    texts: NewTexts,
    flags: ReviewFlags,
    command: string,
    report: () => void,
  ): Promise<void> {
    for (const [file, text] of [...texts].sort()) this.#files.write(shortPath(file), text)
    const { changes } = this.#files
    changes.forEach(showDiff)
    for (const { file, line, column, cause } of this.obstacles) {
      say(
        `${shortPath(file)}:${line + 1}:${column + 1}: This file stays as it is: ${cause}.`,
        'yellow',
      )
    }
    report()
    if (changes.length === 0) say('Nothing to change.')
    else if (await writeIfAgreed(changes, flags, command))
      say(`Changed ${counted(changes.length, 'file')}.`)
  }
}

const isSource = (file: string) =>
  SCRIPT.test(file) && dialectOf(file).language !== 'dts' && !file.includes('/node_modules/')
