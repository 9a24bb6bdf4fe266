import type { StaticNode } from '../analyse.js'
import { quoted } from '../constants.js'
import type { Loop } from '../routes.js'
import { joined, objectOf } from './text.js'
import {
  originOf,
  statementOf,
  valuesIn,
  writeGuarded,
  formatNaNCheck,
  type Writer,
} from './writer.js'

/**
 * Writes a `LoopEntry` of the runtime: one key for each row of a table, with no object for a row.
 * A bound reader's loop has each parameter and node behind a test, which is the same in every row.
 */
export function writeLoop(writer: Writer, loop: Loop): void {
  const { graph, lines, names } = writer
  const { order, cells, mayBeBound } = loop
  const { key } = loop.targets[0]!
  const reads = [...new Set(order.flatMap((node) => cells.get(node)!))]
  const inputs = ['row', 'end', 'out', 'columns', 'fixed', 'held'].map((role) => names.of(role))
  const [row, end, out, columns, fixed, held] = inputs
  const at = names.of('at')
  const getRowParams = names.of('getRowParams')
  // An earlier runtime does not pass this function.
  const rowParams = `${getRowParams}?.(${row})`
  const valueOf = valuesIn(writer, loop)
  const cellOf = (name: string) => names.of('cell', name)

  const writeNode = (node: StaticNode) => {
    const result = valueOf(node.key)
    const params = () => objectOf(cells.get(node)!.map((name) => [name, cellOf(name)]))
    const kept = mayBeBound && names.of('held', node.key)
    lines.line(kept ? `if (${kept} !== void 0) ${result} = ${kept}[0]; else { ` : '')
    lines.add(`${at} = ${graph.indexes.get(node.key)}; `)
    lines.add(...statementOf(writer, loop, node, { params, parameter: cellOf, result, valueOf }))
    if (kept) lines.add(' }')
  }
  const writeRow = () => {
    const values = reads.map((name, place) => {
      const column = names.of('column', name)
      const orFixed = mayBeBound ? `${column} === void 0 ? ${fixed}[${place}] : ` : ''
      return `${cellOf(name)} = ${orFixed}${column}[${row}]`
    })
    lines.line(`let ${joined([...values, ...order.map((node) => valueOf(node.key))])};`)
    for (const node of order) lines.at(originOf(node), () => writeNode(node))
    // What `out` or a column throws is no failure of a node.
    lines.line(`${at} = void 0;`)
    lines.line(`if (${valueOf(key)} !== ${valueOf(key)}) break;`)
    lines.line(`${out}[${row}] = ${valueOf(key)};`)
  }
  // A row that is NaN is checked outside the inner loop, which a call in it would make twice as slow.
  const writeRows = () => {
    lines.block(`for (; ${row} < ${end}; ${row}++) {`, writeRow)
    const check = formatNaNCheck(writer, loop.targets[0]!, rowParams)
    lines.line(`if (${row} < ${end}) { ${check}; ${out}[${row}] = 0 / 0; }`)
  }
  const writeBody = () => {
    const variables = [
      ...reads.map((name, place) => `${names.of('column', name)} = ${columns}[${place}]`),
      ...(mayBeBound ? order : []).map(
        (node, place) => `${names.of('held', node.key)} = ${held}[${place}]`,
      ),
    ]
    lines.line(`var ${joined([at, ...variables])};`)
    // As integers they stay in registers, and are not tested in each row.
    const head = `for (${row} |= 0, ${end} |= 0; ${row} < ${end}; ${row}++) {`
    writeGuarded(writer, rowParams, () => lines.block(head, writeRows))
  }
  const start = `[${graph.indexes.get(key)}, [${joined(reads.map(quoted))}]`
  const parameters = [...inputs, getRowParams].join(', ')
  const head = `${start}, function ${names.of('loop', key)}(${parameters}) {`
  lines.block(head, writeBody, mayBeBound ? '}, true],' : '}],')
}
