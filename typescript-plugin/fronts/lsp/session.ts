import {
  ErrorCodes,
  Message,
  ResponseError,
  type NotificationMessage,
  type RequestMessage,
  type ResponseMessage,
} from 'vscode-jsonrpc/node'
import { FolderWatcher } from '../../service/folder-watcher.js'
import type { Workspace } from '../../service/workspace/workspace.js'
import { Documents } from './documents.js'
import { FEATURES, SEARCHES } from './features.js'
import { relay } from './request.js'

export type Send = (message: object) => Promise<void>

export const ERROR_MESSAGE = 1
const OWN_REQUEST = 'formula-refresh-'

/** Carries messages between an editor and the server. Ids pass unchanged, so cancellation works. */
export class Session {
  readonly #documents: Documents
  readonly #awaited = new Map<RequestMessage['id'], (response: ResponseMessage) => void>()
  readonly #watcher = new FolderWatcher(() => this.#refresh())
  #takesRefreshes = false
  #refreshes = 0

  constructor(
    readonly workspace: Workspace,
    readonly toEditor: Send,
    readonly toServer: Send,
  ) {
    const notify = (method: string, params: object) => void toServer({ method, params })
    this.#documents = new Documents(workspace, notify)
  }

  fromEditor(message: Message): void {
    if (Message.isResponse(message)) {
      if (!String(message.id).startsWith(OWN_REQUEST)) void this.toServer(message)
      return
    }
    const { method, params } = message as NotificationMessage & { params?: any }
    if (method === 'initialize') {
      // Without this offer the server counts in UTF-16, as the projection does.
      delete params?.capabilities?.general?.positionEncodings
      this.#takesRefreshes = !!params?.capabilities?.workspace?.diagnostics?.refreshSupport
    } else if (Message.isRequest(message)) {
      if (method !== 'shutdown') return void this.#answer(message)
    } else if (!this.#documents.receive(method, params)) return
    void this.toServer(message)
  }

  fromServer(message: Message): void {
    const settle = Message.isResponse(message) && this.#awaited.get(message.id)
    if (!settle) return void this.toEditor(message)
    this.#awaited.delete(message.id)
    settle(message)
  }

  async #answer({ id, method, params }: RequestMessage & { params?: any }): Promise<void> {
    const documents = this.#documents
    const ask = (moved: unknown) =>
      new Promise((resolve, reject) => {
        this.#awaited.set(id, ({ result, error }) =>
          error
            ? reject(new ResponseError(error.code, error.message, error.data))
            : resolve(result),
        )
        void this.toServer({ id, method, params: moved })
      })
    try {
      const { textDocument, item, data } = params ?? {}
      const uri: string | undefined =
        textDocument?.uri ??
        item?.uri ??
        data?.uri ??
        (data?.fileName && documents.uriOf(data.fileName))
      const file = documents.fileOf(uri)
      const view = this.#synchronise(file, SEARCHES.has(method))
      const feature = Object.hasOwn(FEATURES, method) ? FEATURES[method]! : relay
      const result = await feature({ params, uri, file, view, documents, ask })
      void this.toEditor({ id, result: result ?? null })
    } catch (error) {
      if (error instanceof ResponseError) return void this.toEditor({ id, error: error.toJson() })
      this.#recover(error)
      void this.toEditor({ id, error: { code: ErrorCodes.InternalError, message: String(error) } })
    }
  }

  #synchronise(file?: string, isSearch?: boolean) {
    try {
      return this.#documents.synchronise(file, isSearch)
    } catch (error) {
      this.#recover(error)
      return this.#documents.synchronise(file, isSearch)
    } finally {
      const { disk, configuration, projected } = this.workspace
      // Options can leave a project with nothing projected, and can then be changed again.
      const folders = [...(projected.size > 0 ? disk.folders : []), ...configuration.folders]
      this.#watcher.watch(this.#takesRefreshes ? new Set(folders) : [])
    }
  }

  #refresh(): void {
    const { revision } = this.#documents
    const { configuration } = this.workspace
    try {
      this.#synchronise()
    } catch (error) {
      this.#recover(error)
    }
    const isSame = this.workspace.configuration === configuration
    if (isSame && this.#documents.revision === revision) return
    const id = OWN_REQUEST + this.#refreshes++
    void this.toEditor({ id, method: 'workspace/diagnostic/refresh' })
  }

  /** The second process may be what failed, so the next request gets a new one. */
  #recover(error: unknown): void {
    this.workspace.close()
    const params = { type: ERROR_MESSAGE, message: `formula: ${(error as Error).stack}` }
    void this.toEditor({ method: 'window/logMessage', params })
  }
}
