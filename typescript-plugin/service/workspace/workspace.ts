import type { Projection } from '../../../src/compiler/projection/project.js'
import { SCRIPT } from '../../../src/compiler/syntax/dialect.js'
import { orMissing, statOf, tryReadText } from '../../engines/files.js'
import type { Api, NativeProject, Snapshot } from '../../engines/native/api.js'
import type { NativeCompiler } from '../../engines/native/compiler.js'
import { nativeTypes } from '../../engines/native/types.js'
import { Configuration, orDefaults, type Configured } from '../configuration.js'
import { Projector } from '../projector.js'
import { defaultSettings, type Settings } from '../settings.js'
import { DiskChanges, type Change } from './changes.js'
import { withPrelude } from './no-resolve.js'
import { Text } from './text.js'

/** A file that the server sees with other text than the user does. */
export interface Projected {
  projection: Projection
  source: Text
  text: Text
}

/**
 * The open documents and all that they import, projected.
 *
 * The language server reads the disk by itself and shows nobody its checker. So a second native
 * process loads the same projects through file callbacks: it finds the files to project, and
 * answers questions about operands. It checks nothing that it is not asked about.
 */
export class Workspace {
  /** The editor's text of open scripts. */
  readonly buffers = new Map<string, Text>()
  readonly projected = new Map<string, Projected>()
  /** The tsconfigs that the server sees with other text. */
  readonly configs = new Map<string, string>()
  readonly disk = new DiskChanges()
  /** The settings of the project that was last asked about. */
  configured: Configured = { settings: defaultSettings() }
  configuration = new Configuration()
  /**
   * The scripts that were read, each with the fingerprint of the settings that it was read under.
   */
  readonly #scripts = new Map<string, string>()
  readonly #pending = new Map<string, Change[1]>()
  readonly #projector = new Projector()
  #focus: string | undefined
  /** The tsconfigs of that project's relatives, and the settings of the files that they list. */
  #relatives: string[] = []
  #ofRelative: (file: string) => Settings | undefined = () => undefined
  #searched = new Set<string>()
  #opened = new Set<string>()
  #api: Api | undefined
  #snapshot: Snapshot | undefined

  /** `runExternalCode` is the editor's permission to run content mappers. */
  constructor(readonly compiler: NativeCompiler, readonly runExternalCode: boolean) {}

  /** A file that no related project lists is compiled by the one that imports it. */
  settingsOf(file: string): Settings {
    return this.#ofRelative(file) ?? this.configured.settings
  }

  get api(): Api {
    return (this.#api ??= this.compiler.start({
      readFile: (file) => this.#read(file),
      fileExists: (file) => this.buffers.has(file) || !!statOf(file)?.isFile(),
    }, { runExternalCode: this.runExternalCode }))
  }

  sourceOf(file: string): Text {
    return (
      this.buffers.get(file) ??
      this.projected.get(file)?.source ??
      new Text(tryReadText(file) ?? '')
    )
  }

  /** With no text, the file is closed. */
  edit(file: string, text: Text | undefined): void {
    const wasOpen = this.buffers.has(file)
    if (text) this.buffers.set(file, text)
    else this.buffers.delete(file)
    const isUnsaved = wasOpen !== !!text && !statOf(file)
    this.notice([file, !isUnsaved ? 'changed' : text ? 'created' : 'deleted'])
  }

  notice([file, kind]: Change): void {
    const isNew = this.#pending.get(file) === 'created' && kind === 'changed'
    if (!isNew)
      this.#pending.set(file, kind === 'deleted' && this.buffers.has(file) ? 'changed' : kind)
  }

  /**
   * Applies pending changes from the editor and the disk, and takes the options of the project of
   * `focus`. A search loads every related project, even one with no open file.
   */
  update(focus: string | undefined, isSearch: boolean): Change[] {
    const changes = this.disk.take()
    for (const change of changes) this.notice(change)
    this.#configure(focus ?? this.#focus ?? this.buffers.keys().next().value)
    const searched = new Set([...this.#searched, ...(isSearch ? this.#relatives : [])])
    this.#flush(new Set([...searched].filter(statOf)))
    return changes
  }

  projectOf(file: string): NativeProject | undefined {
    const isLoaded = this.#opened.has(file) || this.#scripts.has(file)
    return isLoaded ? this.#snapshot?.getDefaultProjectForFile(file) : undefined
  }

  typesOf(file: string) {
    const project = this.projectOf(file)
    return project && nativeTypes(this.compiler.sync, project)
  }

  allTypes() {
    const projects = this.#snapshot?.getProjects() ?? []
    return projects.map((project) => nativeTypes(this.compiler.sync, project))
  }

  /** Ends the second process. The next update starts another. */
  close(): void {
    orMissing(() => this.#api?.close())
    this.#api = this.#snapshot = undefined
    this.#opened.clear()
    this.#searched.clear()
  }

  #configure(focus: string | undefined): void {
    if (!focus) return
    this.#focus = focus
    const isStale = this.configuration.isStale()
    if (isStale) this.configuration = new Configuration()
    const { configuration } = this
    this.configured = orDefaults(() => configuration.ofFile(focus))
    const owner = configuration.ownerOf(focus)
    const relatives = owner ? configuration.relativesOf(owner, this.buffers.keys()) : []
    const paths = relatives.map(({ path }) => path)
    if (isStale || paths.join() !== this.#relatives.join()) {
      this.#relatives = paths
      this.#ofRelative = configuration.among(relatives)
      for (const tsconfig of relatives) {
        const text = withPrelude(tsconfig)
        if (text === this.configs.get(tsconfig.path)) continue
        if (text) this.configs.set(tsconfig.path, text)
        else this.configs.delete(tsconfig.path)
        this.notice([tsconfig.path, 'changed'])
      }
    }
    for (const [file, fingerprint] of this.#scripts) {
      if (fingerprint !== this.settingsOf(file).fingerprint) this.notice([file, 'changed'])
    }
  }

  #flush(searched: Set<string>): void {
    const without = (these: Iterable<string>, those: { has(item: string): boolean }) =>
      [...these].filter((item) => !those.has(item))
    const lists = {
      openFiles: without(this.buffers.keys(), this.#opened),
      closeFiles: without(this.#opened, this.buffers),
      openProjects: without(searched, this.#searched),
      closeProjects: without(this.#searched, searched),
    }
    if (this.#pending.size + Object.values(lists).flat().length === 0) return
    const fileNotifications: Record<Change[1], string[]> = { created: [], changed: [], deleted: [] }
    for (const [file, kind] of this.#pending) {
      fileNotifications[kind].push(file)
      // Project it again now: the server may hold the file even if the second process no longer
      // asks for it.
      if (this.#scripts.has(file) || this.buffers.has(file)) this.#read(file)
    }
    this.#pending.clear()
    const { openFiles, openProjects } = lists
    const previous = this.#snapshot
    this.#snapshot = previous
      ? previous.update({ ...lists, fileNotifications, ensurePrograms: true })
      : this.api.createSnapshot({ openFiles, openProjects })
    this.#opened = new Set(this.buffers.keys())
    this.#searched = searched
    previous?.dispose()
  }

  #read(file: string): string | undefined {
    const isInPackage = file.includes('/node_modules/')
    if (!isInPackage) this.disk.track(file)
    const source = this.buffers.get(file)?.content ?? tryReadText(file)
    if (!SCRIPT.test(file)) return this.configs.get(file) ?? source
    const settings = this.settingsOf(file)
    this.#scripts.set(file, settings.fingerprint)

    const projection = source && this.#projector.project(file, source, settings)
    if (!projection) {
      this.projected.delete(file)
      return source
    }
    if (isInPackage) this.disk.track(file)
    if (this.projected.get(file)?.projection !== projection) {
      const texts = { source: new Text(projection.source), text: new Text(projection.text) }
      this.projected.set(file, { projection, ...texts })
    }
    return projection.text
  }
}
