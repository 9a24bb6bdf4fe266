import { formatWithOptions } from 'node-inspect-extracted'
import type { Level } from '../protocol.js'

/** A console that writes values as Node does. */
export function createConsole(write: (level: Level, text: string) => void): Partial<Console> {
  const counts = new Map<string, number>()
  const starts = new Map<string, number>()
  let indent = ''
  const printer =
    (level: Level) =>
    (...values: unknown[]) =>
      write(level, formatWithOptions({ depth: 4 }, ...values).replace(/^/gm, indent))
  const [log, warn, error] = [printer('log'), printer('warn'), printer('error')]

  const group = (...values: unknown[]) => {
    if (values.length > 0) log(...values)
    indent += '  '
  }
  const timeLog = (label = 'default') => {
    const start = starts.get(label)
    if (start === undefined) warn(`No timer is named '${label}'.`)
    else log(`${label}: ${(performance.now() - start).toFixed(1)} ms`)
  }
  return {
    log,
    info: log,
    debug: log,
    dir: log,
    table: log,
    trace: log,
    warn,
    error,
    assert: (holds, ...values) => void (holds || error('Assertion failed', ...values)),
    group,
    groupCollapsed: group,
    groupEnd: () => void (indent = indent.slice(2)),
    count(label = 'default') {
      counts.set(label, (counts.get(label) ?? 0) + 1)
      log(`${label}: ${counts.get(label)}`)
    },
    countReset: (label = 'default') => void counts.delete(label),
    time: (label = 'default') => void starts.set(label, performance.now()),
    timeLog,
    timeEnd(label = 'default') {
      timeLog(label)
      starts.delete(label)
    },
  }
}
