// A content mapper for TypeScript 7. In a `.note` file, the text after the first line is TypeScript.
import { createRequire } from 'node:module'
import type * as JsonRpc from 'vscode-jsonrpc/node'

const rpc: typeof JsonRpc = createRequire(import.meta.url)('vscode-jsonrpc/node')
const HEADER = '// Generated code, which shifts every offset.\n\n\n'
const VERBATIM = 0

const connection = rpc.createMessageConnection(process.stdin, process.stdout)
connection.onRequest('initialize', () => ({ positionEncoding: 'utf-16', diagnosticSource: 'note' }))
connection.onRequest('openProject', () => ({}))
connection.onRequest('closeProject', () => null)
connection.onRequest('transform', ({ content }: { content: string }) => {
  const start = content.indexOf('\n') + 1
  const script = content.slice(start)
  const missingTitle = { start: 0, length: 1, code: 7, messageText: 'The title is missing.' }
  return {
    text: HEADER + script,
    extension: '.ts',
    mappings: [[HEADER.length, script.length, start, script.length, VERBATIM]],
    diagnostics: content.startsWith('#') ? [] : [missingTitle],
  }
})
connection.onClose(() => process.exit())
connection.listen()
