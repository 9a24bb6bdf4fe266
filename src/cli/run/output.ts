import { inspect, types } from 'node:util'
import { timetable } from '../../inspect/schedule.js'
import { labelOf } from '../../inspect/text.js'
import { INTERNALS } from '../../runtime/graphs/core.js'
import { codeError } from '../exit.js'
import { table, widthOf, wrap } from '../table.js'
import { describe } from './errors.js'
import type { Evaluation } from './evaluate.js'
import { brief, oneLine, ownText, withTexts } from './text.js'

/** As `console.log` has it, but whole, and with each object's own `toString`. */
export function printValue(value: unknown): void {
  if (value === undefined) return
  const { stdout } = process
  const whole = { depth: null, maxArrayLength: null, maxStringLength: null }
  const colors = stdout.isTTY && stdout.hasColors()
  stdout.write(
    `${typeof value === 'string' ? value : inspect(withTexts(value), { ...whole, colors: !!colors })}\n`,
  )
}

export function printJson(value: unknown): void {
  let text: string
  try {
    text = JSON.stringify(value, toJson, 2) ?? 'null'
  } catch (error) {
    throw codeError('result-not-json', { cause: String((error as Error).message).split('\n')[0]! })
  }
  process.stdout.write(`${text}\n`)
}

/** What `JSON.stringify` would refuse, or empty without a word. */
function toJson(_key: string, value: unknown): unknown {
  if (typeof value === 'bigint') return String(value)
  if (typeof value === 'number' && !Number.isFinite(value)) return String(value)
  const isList = types.isMap(value) || types.isSet(value) || types.isTypedArray(value)
  if (isList) return [...(value as Iterable<unknown>)]
  // All that it holds is private.
  return (Object.keys(value ?? {}).length === 0 ? ownText(value) : undefined) ?? value ?? null
}

const milliseconds = (time: number) => `${time.toFixed(2)} ms`

export function printTrace({ graph, trace, results }: Evaluation): void {
  const width = widthOf(process.stderr)
  const entries = trace.toSorted((a, b) => a.start - b.start)
  const rows = entries.map(({ key, start, end, status, error, recovered }) => {
    // A node that ends after a failure has its value dropped.
    const value = key in results ? oneLine(results[key]) : ''
    const cause = recovered ? `, after ${describe(error)}` : ''
    return [
      labelOf(key) + (status === 'rejected' ? ' (failed)' : recovered ? ' (fallback)' : ''),
      milliseconds(start - entries[0]!.start),
      milliseconds(end - start),
      status === 'rejected' ? brief(describe(error)) : brief(value) + brief(cause),
    ]
  })
  const times = ['Start', 'Time'].map((title) => ({ title, isNumeric: true }))
  const parts = [table([{ title: 'Node' }, ...times, { title: 'Value' }], rows, width)]

  if (trace.length > 0 && trace.every(({ status }) => status === 'fulfilled')) {
    const { nodes } = graph[INTERNALS]
    const ended = new Set<string>()
    const ran = trace.map(({ key }) => {
      const deps = nodes.get(key)!.deps.filter((dep) => ended.has(dep))
      return (ended.add(key), { key, deps })
    })
    const { criticalPath, duration } = timetable(ran, (at) => trace[at]!.end - trace[at]!.start)
    const path = criticalPath.map(labelOf).join(' -> ')
    parts.push(wrap(`Critical path (${milliseconds(duration)}): ${path}`, width))
  }
  process.stderr.write(`\n${parts.join('\n\n')}\n`)
}
