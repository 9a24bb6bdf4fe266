import { spawn } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join, relative } from 'node:path'
import { createInterface } from 'node:readline'
import { expect, onTestFinished } from 'vitest'
import { installEditorNode } from '../editors/editor-node.ts'

/** Drives a real tsserver for one test, on VS Code's version of Node. A place is a file's text with `|` for the cursor. */
export function startServer(tsserver, folder) {
  const log = join(folder, 'tsserver.log')
  const flags = [
    '--disableAutomaticTypingAcquisition',
    '--pluginProbeLocations',
    folder,
    '--logVerbosity',
    'normal',
    '--logFile',
    log,
  ]
  const server = spawn(installEditorNode(), [tsserver, ...flags], {
    stdio: ['pipe', 'pipe', 'inherit'],
  })
  onTestFinished(() => void server.kill())
  const waiting = new Map()
  const texts = new Map()
  const events = []
  let seq = 0
  createInterface(server.stdout).on('line', (line) => {
    const message = line.startsWith('{') && JSON.parse(line)
    if (message.type === 'event') events.push(message.event)
    if (message.type === 'response') waiting.get(message.request_seq)?.(message)
  })

  async function request(command, args) {
    server.stdin.write(
      `${JSON.stringify({ seq: ++seq, type: 'request', command, arguments: args })}\n`,
    )
    const { success, message, body } = await new Promise((resolve) => waiting.set(seq, resolve))
    if (!success && message !== 'No content available.') throw new Error(message.slice(0, 900))
    expect(JSON.stringify(body ?? null)).not.toMatch(/__formula|\b(?:op|ns)\$|prelude/)
    // The plugin falls back on the plain service when it fails, which would hide a fault.
    expect(readFileSync(log, 'utf8').match(/unplugin-formula: [^]{0,900}/)?.[0]).toBeUndefined()
    return body
  }
  const path = (name) => join(folder, name)
  const textOf = (name) => texts.get(name) ?? readFileSync(path(name), 'utf8')
  const pointAt = (name, index) => {
    const lines = textOf(name).slice(0, index).split('\n')
    return { line: lines.length, offset: lines.at(-1).length + 1 }
  }
  const indexOf = (name, { line, offset }) =>
    textOf(name)
      .split('\n', line - 1)
      .reduce((sum, text) => sum + text.length + 1, offset - 1)
  const place = (name, marked) => {
    const index = textOf(name).indexOf(marked.replace('|', ''))
    expect(index).not.toBe(-1)
    return { file: path(name), ...pointAt(name, index + marked.indexOf('|')) }
  }
  const update = (changes) => request('updateOpen', changes)

  return {
    request,
    events,
    path,
    place,
    textOf,
    at: (command, name, marked, rest) => request(command, { ...place(name, marked), ...rest }),
    open: (name) => update({ openFiles: [{ file: path(name), fileContent: textOf(name) }] }),
    close(name) {
      texts.delete(name)
      return update({ closedFiles: [path(name)] })
    },
    edit(name, old, newText) {
      const index = textOf(name).indexOf(old)
      expect(index).not.toBe(-1)
      const change = {
        start: pointAt(name, index),
        end: pointAt(name, index + old.length),
        newText,
      }
      texts.set(
        name,
        textOf(name).replace(old, () => newText),
      )
      return update({ changedFiles: [{ fileName: path(name), textChanges: [change] }] })
    },
    /** The text that a span of an answer covers. */
    covered(file, { start, end }) {
      const name = relative(folder, join(file.startsWith(folder) ? '' : folder, file))
      return textOf(name).slice(indexOf(name, start), indexOf(name, end))
    },
    /** A file's text with some edits made. */
    applied: (name, edits) =>
      edits
        .map(({ start, end, newText }) => [indexOf(name, start), indexOf(name, end), newText])
        .toSorted((a, b) => a[0] - b[0])
        .reduceRight(
          (text, [from, to, added]) => text.slice(0, from) + added + text.slice(to),
          textOf(name),
        ),
    errors: (name) => request('semanticDiagnosticsSync', { file: path(name) }),
  }
}
