import { join, posix } from 'node:path'
import { parse as parseJsonc, stripComments, type ParseError } from 'jsonc-parser'
import type { DiagnosticCode } from '../../compiler/diagnostics/catalogue.js'
import { diagnostic, NOWHERE } from '../../compiler/diagnostics/diagnostic.js'
import type { DiagnosticValues } from '../../compiler/diagnostics/diagnostic.js'
import { summarise } from '../../compiler/diagnostics/report.js'
import { upwards } from '../../project/paths.js'
import { Files } from '../changes/files.js'
import { commandsIn, flagValue, pathFrom, rewriteCommands, type Command } from './edit/commands.js'
import { Config } from './edit/config.js'
import { print, styleOf } from './edit/print.js'
import { ifSafe, keyOf, Unsafe } from './edit/values.js'

const SECTIONS = ['dependencies', 'devDependencies', 'optionalDependencies'] as const

export type Manifest = Partial<
  Record<(typeof SECTIONS)[number] | 'peerDependencies' | 'scripts', Record<string, string>>
> &
  Record<string, unknown>

/**
 * Something to tell the user. `isOpen` means that the set-up is incomplete until they act on it.
 */
export interface Notice {
  message: string
  lines?: string | undefined
  isOpen: boolean
}

/** Gives a command's new text, with its prefix, or nothing to leave it. */
type Rewrite = (command: Command, script: string) => string | undefined

/** Sets up one tool, if the project uses it. */
export type Recipe = (project: InitProject) => void

/**
 * The package that `formula init` is setting up, as recipes read and change it. Changes are only
 * planned here, not written.
 */
export class InitProject {
  readonly files: Files
  readonly notices: Notice[] = []
  /** The tools that were found to compile the project's files. */
  readonly hosts = new Set<string>()
  /** The tools that load TypeScript's JavaScript API, which version 7 does not have. */
  readonly classicUsers = new Set<string>()
  /** The tsconfigs that scripts check or build. */
  readonly checked = new Set<string>()
  needsInstall = false

  constructor(readonly root: string) {
    this.files = new Files(root)
  }

  /** The object in a JSON file. `undefined` if it is missing or is no such thing. */
  json<Shape = Record<string, unknown>>(name: string): Shape | undefined {
    return ifSafe(() => objectIn(this.#existing(name)) as Shape)
  }

  get manifest(): Manifest {
    return this.json('package.json') ?? {}
  }

  get scripts(): [name: string, script: string][] {
    const scripts = Object.entries(this.manifest.scripts ?? {})
    return scripts.filter(([, script]) => typeof script === 'string')
  }

  /** The folder, here or above, that declares the packages of a monorepo. */
  get workspaceRoot(): string | undefined {
    return [...upwards(this.root)].find(
      (folder) =>
        ifSafe(() => this.files.read(join(folder, 'pnpm-workspace.yaml')))?.match(/^packages:/m) ||
        this.json(join(folder, 'package.json'))?.workspaces,
    )
  }

  /** Whether the project lists any of these packages. */
  has(...names: string[]): boolean {
    const { manifest } = this
    return names.some((name) => SECTIONS.some((section) => manifest[section]?.[name] !== undefined))
  }

  /** Whether a folder belongs to this package: it is inside it, and not inside a nested package. */
  owns(folder: string | undefined): boolean {
    if (folder === undefined || /^\.\.(?:\/|$)/.test(folder)) return false
    return (
      folder === '.' ||
      (!this.files.exists(`${folder}/package.json`) && this.owns(posix.dirname(folder)))
    )
  }

  /**
   * Whether a command starts a script, as `npm run build` does. `yarn tsc` does only if there is a
   * script `tsc`.
   */
  #startsScript({ mayBeScript, program, prefix, folder }: Command): boolean {
    if (!mayBeScript) return false
    if (folder === undefined || /\bnpm\s/.test(prefix)) return true
    const scripts = this.json<Manifest>(`${this.owns(folder) ? '.' : folder}/package.json`)?.scripts
    return Object.hasOwn(scripts ?? {}, program)
  }

  get #everyCommand(): Command[] {
    return this.scripts.flatMap(([, script]) => commandsIn(script))
  }

  /** The commands of its scripts that run a program within this package. */
  get commands(): Command[] {
    return this.#everyCommand.filter((one) => this.owns(one.folder) && !this.#startsScript(one))
  }

  runs(...programs: string[]): Command[] {
    return this.commands.filter(({ program }) => programs.includes(program))
  }

  /** The commands that start one of its scripts. */
  callsOf(script: string): Command[] {
    return this.#everyCommand.filter(
      (one) => one.program === script && this.owns(one.folder) && this.#startsScript(one),
    )
  }

  /** Whether a script runs when someone installs the published package. */
  runsOnInstall(script: string, seen: string[] = []): boolean {
    if (/^(?:pre|post)?install$/.test(script)) return true
    const callers = this.scripts.filter(
      ([name, text]) =>
        !seen.includes(name) &&
        commandsIn(text).some((one) => one.program === script && this.#startsScript(one)),
    )
    return callers.some(([name]) => this.runsOnInstall(name, [...seen, script]))
  }

  /**
   * Whether the project depends on a package, or runs its program, which a monorepo's root may
   * install.
   */
  uses(name: string): boolean {
    return this.has(name) || this.runs(name).length > 0
  }

  /** The manifest of a package as it is installed here or above. */
  installed(name: string): Manifest | undefined {
    const paths = [...upwards(this.root)].map((at) =>
      join(at, 'node_modules', name, 'package.json'),
    )
    const found = paths.find((path) => this.files.exists(path))
    return found === undefined ? undefined : this.json(found)
  }

  rangeOf(name: string, manifest = this.manifest): string | undefined {
    return SECTIONS.map((section) => manifest[section]?.[name]).find((range) => range !== undefined)
  }

  /** Whether the project depends on a package, itself or through the root of its monorepo. */
  reaches(name: string): boolean {
    const root = this.workspaceRoot
    const manifest =
      root === undefined ? undefined : this.json<Manifest>(join(root, 'package.json'))
    return this.has(name) || this.rangeOf(name, manifest ?? {}) !== undefined
  }

  /** Gives a dependency this range, where it is listed or else in `section`. */
  depend(name: string, range: string, section: (typeof SECTIONS)[number] = 'devDependencies') {
    const listed = SECTIONS.filter((each) => this.manifest[each]?.[name] !== undefined)
    this.needsInstall = true
    this.edit('package.json', `"${name}": "${range}"`, (config) => {
      for (const each of listed) config.set([each, name], range)
      if (listed.length > 0) return
      const [table] = config.get([section])
      if (table?.type !== 'ObjectExpression') return config.set([section, name], range)
      const place = table.properties.filter((property) => keyOf(property)! < name).length
      config.insert(table, place, range, name)
    })
  }

  setScript(name: string, script: string): void {
    const lines = `${JSON.stringify(name)}: ${JSON.stringify(script)}`
    this.edit('package.json', lines, (config) => config.set(['scripts', name], script))
  }

  /** Offers each program that a script runs, in any folder, to `rewrite`. */
  rewriteEverywhere(rewrite: Rewrite): void {
    for (const [name, script] of this.scripts) {
      const result = rewriteCommands(script, (command) =>
        this.#startsScript(command) ? undefined : rewrite(command, name),
      )
      if (result !== script) this.setScript(name, result)
    }
  }

  /**
   * Like `rewriteEverywhere`, but only for these programs, and only where they run in this package.
   */
  rewrite(programs: string[], rewrite: Rewrite): void {
    this.rewriteEverywhere((command, script) =>
      programs.includes(command.program) && this.owns(command.folder)
        ? rewrite(command, script)
        : undefined,
    )
  }

  /** A tool's configs: those named `<tool>.config.ts` and the like, and those that scripts name. */
  configsOf(tool: string, programs = [tool], more: string[] = []): string[] {
    const usual = new RegExp(`^${tool}\\.(?:[\\w-]+\\.)*config(?:\\.[\\w-]+)*\\.[cm]?[jt]s$`)
    const runs = this.runs(...programs)
    const found = ['.', ...runs.map(({ folder }) => folder!), ...more].flatMap((folder) =>
      this.files.list(folder).flatMap((name) => (usual.test(name) ? posix.join(folder, name) : [])),
    )
    const named = runs.flatMap(
      (run) => pathFrom(run.folder, flagValue(run, '--config', '-c')) ?? [],
    )
    return [...new Set([...found, ...named])].filter(
      (name) => !name.startsWith('..') && !/\.d\.[cm]?ts$/.test(name) && this.files.exists(name),
    )
  }

  /** The name for a new config that is an ES module. */
  moduleName(stem: string): string {
    return `${stem}.${this.manifest.type === 'module' ? 'js' : 'mjs'}`
  }

  /** Writes a new file, from its text or from data for JSON, with package.json's layout. */
  create(name: string, content: string | object): void {
    const style = styleOf(this.files.read('package.json') ?? '', true)
    const text = typeof content === 'string' ? content : `${print(content, style, '')}\n`
    this.files.write(name, text.replace(/\r?\n/g, style.newline))
  }

  /** Makes the whole change to a config, or leaves it and tells the user to add `lines`. */
  edit(name: string, lines: string, change: (config: Config) => void): boolean {
    try {
      const config = this.#open(name)
      change(config)
      config.commit()
      this.files.write(name, config.text)
      return true
    } catch (error) {
      if (!(error instanceof Unsafe)) throw error
      this.leave('init-by-hand', { file: name, cause: error.message }, lines)
      return false
    }
  }

  tryOpen(name: string): Config | undefined {
    return ifSafe(() => this.#open(name))
  }

  #existing(name: string): string {
    const text = this.files.read(name)
    if (text === undefined) throw new Unsafe('there is no such file')
    return text
  }

  #open(name: string): Config {
    const text = this.#existing(name)
    if (/\.[cm]?[jt]s$/.test(name)) return new Config(name, text)
    objectIn(text)
    return new Config(name, isBlank(text) ? `${text.replace(/(?<=\S)\s*$/, '\n')}{}\n` : text)
  }

  /**
   * Records a step that is left for the user to take. The command then exits with an error code.
   */
  leave<Code extends DiagnosticCode>(code: Code, values: DiagnosticValues<Code>, lines?: string) {
    this.#notice({ message: summarise(diagnostic(code, NOWHERE, values)), lines, isOpen: true })
  }

  warn<Code extends DiagnosticCode>(code: Code, values: DiagnosticValues<Code>): void {
    this.tell(summarise(diagnostic(code, NOWHERE, values)))
  }

  tell(message: string): void {
    this.#notice({ message, isOpen: false })
  }

  #notice(notice: Notice): void {
    const isSame = ({ message, lines }: Notice) =>
      message === notice.message && lines === notice.lines
    if (!this.notices.some(isSame)) this.notices.push(notice)
  }
}

/** TypeScript and VS Code read a file that holds nothing, or only comments, as `{}`. */
const isBlank = (text: string) => stripComments(text).trim() === ''

export function objectIn(text: string): object {
  if (isBlank(text)) return {}
  const errors: ParseError[] = []
  const value: unknown = parseJsonc(text, errors, { allowTrailingComma: true })
  if (errors[0]) {
    const line = text.slice(0, errors[0].offset).split('\n').length
    throw new Unsafe(`it has a syntax error in line ${line}`)
  }
  if (typeof value === 'object' && value && !Array.isArray(value)) return value
  throw new Unsafe('it does not hold an object')
}
