import { finished } from 'node:stream'
import {
  ErrorCodes,
  Message,
  StreamMessageReader,
  StreamMessageWriter,
  type RequestMessage,
} from 'vscode-jsonrpc/node'
import { refusal } from '../../engines/problems.js'
import { Workspace } from '../../service/workspace/workspace.js'
import { findCompiler, startServer, type Roots } from './server.js'
import { ERROR_MESSAGE, Session, type Send } from './session.js'
import { Spellings } from './uris.js'

interface InitializeParams extends Roots {
  initializationOptions?: { runExternalCode?: unknown } | null
}

/** A write fails only when its reader is gone, which each side learns of in a better way. */
function sender(stream: NodeJS.WritableStream): Send {
  const writer = new StreamMessageWriter(stream)
  return (message) => writer.write({ jsonrpc: '2.0', ...message }).catch(() => {})
}

/** Stands between an editor and `tsc --lsp`. Throws a `FormulaError` if that cannot be started. */
export async function serve(): Promise<void> {
  const spellings = new Spellings()
  const write = sender(process.stdout)
  const toEditor: Send = (message) => write(spellings.toEditor(message))
  const show = (message: string) =>
    toEditor({ method: 'window/showMessage', params: { type: ERROR_MESSAGE, message } })

  // Only the editor's first message says whose TypeScript to run. `undefined` is the input's end.
  const early: (Message | undefined)[] = []
  let receive: (message: Message | undefined) => void
  // Someone at a terminal is told at once if there is none.
  if (process.stdin.isTTY) await findCompiler({})
  await new Promise<void>((resolve) => {
    receive = (message) => void (early.push(message), resolve())
    const editor = new StreamMessageReader(process.stdin)
    editor.onError(({ message }) =>
      process.stderr.write(`formula: Dropped a message. ${message}\n`),
    )
    // A pipe may close with no end, and a file ends with no close.
    finished(process.stdin, { writable: false }, () => setImmediate(() => receive(undefined)))
    editor.listen((message) => receive(spellings.fromEditor(message)))
  })
  const first = early[0] as RequestMessage | undefined

  let workspace: Workspace
  try {
    const params = (first?.params ?? {}) as InitializeParams
    const runExternalCode = params.initializationOptions?.runExternalCode === true
    workspace = new Workspace(await findCompiler(params), runExternalCode)
    // Starting it shows whether the installation is whole.
    void workspace.api
  } catch (error) {
    const { message } = error as Error
    if (Message.isRequest(first)) {
      await show(message)
      await toEditor({ id: first.id, error: { code: ErrorCodes.InternalError, message } })
    }
    process.stdin.destroy()
    throw error
  }
  const { child, kill } = startServer(workspace.compiler)
  const session = new Session(workspace, toEditor, sender(child.stdin))
  let wasShutDown = false
  let isLeaving = false

  const leave = (code = wasShutDown ? 0 : 1) => {
    isLeaving = true
    workspace.close()
    kill()
    if (!child.pid || child.exitCode !== null || child.signalCode) process.exit(code)
    child.on('exit', () => process.exit(code))
  }
  const onStopped = async (cause: string) => {
    if (isLeaving) return
    if (!wasShutDown) {
      const { message } = refusal('server-stopped', { cause })
      process.stderr.write(`formula: ${message}\n`)
      await show(message)
    }
    leave()
  }
  child.on('error', (error) => onStopped(error.message))
  child.on('exit', (code, signal) => onStopped(signal ?? `exit code ${code}`))
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => leave(1))

  new StreamMessageReader(child.stdout).listen((message) => session.fromServer(message))
  receive = (message) => {
    const { method } = (message ?? { method: 'exit' }) as RequestMessage
    if (method === 'shutdown') wasShutDown = true
    if (method === 'exit') leave()
    else session.fromEditor(message!)
  }
  early.forEach(receive)
}
