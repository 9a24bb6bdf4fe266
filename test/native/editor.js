import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { createMessageConnection } from 'vscode-jsonrpc/node'

const CAPABILITIES = {
  general: { positionEncodings: ['utf-8', 'utf-16'] },
  workspace: { configuration: true, diagnostics: { refreshSupport: true } },
  textDocument: {
    hover: { contentFormat: ['markdown'] },
    diagnostic: { relatedInformation: true },
    documentSymbol: { hierarchicalDocumentSymbolSupport: true },
    semanticTokens: {
      requests: { full: true },
      formats: ['relative'],
      tokenTypes: ['class', 'variable', 'function', 'parameter', 'property', 'method'],
      tokenModifiers: [],
    },
  },
}
const PREFERENCES = {
  inlayHints: { parameterNames: { enabled: 'all' }, variableTypes: { enabled: true } },
}

/** A scripted editor on a server's process. It reports no changes on the disk, like many. */
export async function connect(child, folder, spelling = (uri) => uri, initializationOptions) {
  const connection = createMessageConnection(child.stdout, child.stdin)
  const heard = []
  connection.onNotification((method, params) => void heard.push({ method, params }))
  connection.onRequest((method, params) => {
    heard.push({ method, params })
    return method === 'workspace/configuration' ? params.items.map(() => PREFERENCES) : null
  })
  connection.listen()
  const uriOf = (name) => spelling(pathToFileURL(join(folder, name)).href)
  const texts = new Map()
  const textOf = (uri) => texts.get(uri) ?? readFileSync(new URL(uri), 'utf8')
  const offsetAt = (uri, { line, character }) =>
    textOf(uri).split('\n').slice(0, line).join('\n').length + Math.sign(line) + character
  /** `place` is some of the file's text, with a bar at the position. */
  const positionOf = (name, place) => {
    const text = textOf(uriOf(name))
    const start = text.indexOf(place.replace('|', ''))
    if (start < 0) throw new Error(`No ${place} in ${name}`)
    const lines = text.slice(0, start + place.indexOf('|')).split('\n')
    return { line: lines.length - 1, character: lines.at(-1).length }
  }
  const notify = (method, name, document, rest) =>
    connection.sendNotification(`textDocument/${method}`, {
      textDocument: { uri: uriOf(name), ...document },
      ...rest,
    })
  const ask = (method, name, place, rest) =>
    connection.sendRequest(`textDocument/${method}`, {
      textDocument: { uri: uriOf(name) },
      position: place && positionOf(name, place),
      ...rest,
    })
  const covered = (uri, { start, end }) =>
    textOf(uri).slice(offsetAt(uri, start), offsetAt(uri, end))

  const params = { processId: null, rootUri: uriOf('.'), capabilities: CAPABILITIES, initializationOptions }
  await connection.sendRequest('initialize', params)
  await connection.sendNotification('initialized', {})
  let version = 0
  return {
    connection,
    heard,
    uriOf,
    ask,
    covered,
    open(name, text = textOf(uriOf(name))) {
      texts.set(uriOf(name), text)
      const languageId = name.endsWith('.js') ? 'javascript' : 'typescript'
      return notify('didOpen', name, { languageId, version: ++version, text })
    },
    replace(name, old, text) {
      const range = { start: positionOf(name, `|${old}`), end: positionOf(name, `${old}|`) }
      texts.set(uriOf(name), textOf(uriOf(name)).replace(old, text))
      return notify(
        'didChange',
        name,
        { version: ++version },
        { contentChanges: [{ range, text }] },
      )
    },
    close(name) {
      texts.delete(uriOf(name))
      return notify('didClose', name)
    },
    async errors(name) {
      const { items } = await ask('diagnostic', name)
      return items
        .filter(({ severity }) => severity === 1)
        .map(({ range, message }) => `${covered(uriOf(name), range)}: ${message}`)
    },
    hover: async (name, place) => (await ask('hover', name, place))?.contents.value,
    describe: ({ uri, range }) =>
      `${uri.split('/').at(-1)}:${range.start.line + 1} ${covered(uri, range)}`,
    applied(uri, edits) {
      const placed = edits.map(({ range, newText }) => [
        offsetAt(uri, range.start),
        offsetAt(uri, range.end),
        newText,
      ])
      return placed
        .sort(([a], [b]) => a - b)
        .reduceRight(
          (text, [start, end, newText]) => text.slice(0, start) + newText + text.slice(end),
          textOf(uri),
        )
    },
  }
}
