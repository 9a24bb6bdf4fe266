import { extname } from 'node:path'
import { SCRIPT } from '../../../src/compiler/syntax/dialect.js'
import { CHANGE_KINDS } from '../../service/workspace/changes.js'
import { Text, type Range } from '../../service/workspace/text.js'
import { PLAIN_COPY, View } from './view.js'
import type { Workspace } from '../../service/workspace/workspace.js'

type Notify = (method: string, params: object) => void

interface DocumentParams {
  textDocument: { uri: string; text: string; languageId: string }
  contentChanges: { range?: Range; text: string }[]
}

function languageOf(file: string): string {
  if (!SCRIPT.test(file)) return 'jsonc'
  return (
    (/\.[cm]?tsx?$/.test(file) ? 'typescript' : 'javascript') + (file.endsWith('x') ? 'react' : '')
  )
}

/**
 * Keeps the server's documents in step with the workspace. A projected file is open on the server
 * whether or not it is in the editor, because that is the only way to give the server other text.
 */
export class Documents {
  /** What the server has, by URI. */
  readonly #sent = new Map<string, string>()
  /** The editor's spelling of each file's URI, and its language. */
  readonly #opened = new Map<string, { uri: string; languageId: string }>()
  readonly #held = new Map<string, string>()
  readonly #copied = new Set<string>()
  #version = 0
  /** Grows whenever the server is told of a change to a file. */
  revision = 0

  constructor(
    readonly workspace: Workspace,
    readonly notify: Notify,
  ) {}

  /** The path of a script on the disk. Other documents are none of our business. */
  fileOf(uri: string | undefined): string | undefined {
    const isScript = uri?.startsWith('file:') && SCRIPT.test(uri)
    return isScript ? this.workspace.compiler.sync.documentURIToFileName(uri!) : undefined
  }

  uriOf(file: string): string {
    return this.#opened.get(file)?.uri ?? this.workspace.compiler.sync.fileNameToDocumentURI(file)
  }

  /** Takes a notification from the editor, and says whether the server must get it too. */
  receive(method: string, params: any): boolean {
    const { workspace } = this
    if (method === 'workspace/didChangeWatchedFiles') {
      for (const { uri, type } of params.changes as { uri: string; type: number }[]) {
        const file = workspace.compiler.sync.documentURIToFileName(uri)
        workspace.notice([file, CHANGE_KINDS[type - 1] ?? 'changed'])
      }
    }
    const file = this.fileOf(params?.textDocument?.uri)
    if (!file) return true
    const { textDocument, contentChanges } = params as DocumentParams
    if (method === 'textDocument/didOpen') {
      const { uri, text, languageId } = textDocument
      this.#opened.set(file, { uri, languageId })
      workspace.edit(file, new Text(text))
      // The server can load the project while the editor gets to its first request.
      if (!this.#held.has(file)) this.#hold(file, text)
    } else if (method === 'textDocument/didChange') {
      const before = workspace.sourceOf(file)
      workspace.edit(
        file,
        contentChanges.reduce((text, change) => text.edited(change), before),
      )
    } else if (method === 'textDocument/didClose') {
      this.#opened.delete(file)
      workspace.edit(file, undefined)
      this.#closeCopy(file)
      if (!workspace.projected.has(file)) this.#release(file)
    } else return true
    return false
  }

  /** Runs ahead of each request. The server computes nothing until it is asked, so neither do we. */
  synchronise(focus?: string, isSearch = false): View {
    const { workspace } = this
    const changes = workspace.update(focus, isSearch)
    const { buffers, projected, configs } = workspace
    for (const file of this.#copied) if (!projected.has(file)) this.#closeCopy(file)
    for (const file of this.#held.keys()) {
      if (!buffers.has(file) && !projected.has(file) && !configs.has(file)) this.#release(file)
    }
    for (const [file, text] of configs) this.#hold(file, text)
    for (const [file, { content }] of buffers) if (!projected.has(file)) this.#hold(file, content)
    for (const [file, { text }] of projected) this.#hold(file, text.content)
    if (changes.length > 0 && projected.size > 0) {
      // The server's types must agree with those that explain its errors.
      this.notify('workspace/didChangeWatchedFiles', {
        changes: changes.map(([file, kind]) => ({
          uri: this.uriOf(file),
          type: CHANGE_KINDS.indexOf(kind) + 1,
        })),
      })
    }
    return new View(workspace, (uri) => this.fileOf(uri))
  }

  /** A nameless copy of the user's text, for requests that are about syntax alone. */
  plainCopy(file: string): string {
    const uri = this.#plainUri(file)
    this.#copied.add(file)
    this.#send(uri, languageOf(file), this.workspace.sourceOf(file).content)
    return uri
  }

  #closeCopy(file: string): void {
    if (this.#copied.delete(file)) this.#close(this.#plainUri(file))
  }

  #plainUri(file: string): string {
    // As a module, it cannot clash with the globals of other files that have no project.
    const extension = extname(file).replace(/[cm]?([jt]s)$/, 'm$1')
    return PLAIN_COPY + Buffer.from(file).toString('hex') + extension
  }

  #hold(file: string, text: string): void {
    if (!this.#held.has(file)) this.#held.set(file, this.uriOf(file))
    const language = this.#opened.get(file)?.languageId ?? languageOf(file)
    if (this.#send(this.#held.get(file)!, language, text)) this.revision++
  }

  #release(file: string): void {
    const uri = this.#held.get(file)
    if (!uri) return
    this.#held.delete(file)
    this.#close(uri)
    this.revision++
  }

  #send(uri: string, languageId: string, text: string): boolean {
    if (this.#sent.get(uri) === text) return false
    const textDocument = { uri, version: ++this.#version }
    if (this.#sent.has(uri)) {
      this.notify('textDocument/didChange', { textDocument, contentChanges: [{ text }] })
    } else {
      this.notify('textDocument/didOpen', { textDocument: { ...textDocument, languageId, text } })
    }
    this.#sent.set(uri, text)
    return true
  }

  #close(uri: string): void {
    if (this.#sent.delete(uri)) this.notify('textDocument/didClose', { textDocument: { uri } })
  }
}
