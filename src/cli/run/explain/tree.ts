import type { Row } from './outline.js'

/** The trees as text, with a line for each node and for each parameter that it read. */
export function drawTrees(trees: readonly Row[]): string {
  const lines: string[] = []
  const explained = new Set<Row['id']>()
  const draw = (row: Row, branch: string, indent: string) => {
    const { id, label, key, value, isRepeat, params, children } = row
    const notes = [...row.notes]
    if (isRepeat) notes.push(explained.has(id) ? 'see above' : 'see below')
    else explained.add(id)
    const name = label === undefined ? key : `${label} (${key})`
    const result = value === undefined ? '' : ` = ${value}`
    lines.push(branch + name + result + notes.map((note) => `  [${note}]`).join(''))

    const count = params.length + children.length
    const branchAt = (at: number) => indent + (at === count - 1 ? '└─ ' : '├─ ')
    for (const [at, param] of params.entries()) {
      const given = param.isMissing ? 'is MISSING' : `= ${param.value}`
      lines.push(`${branchAt(at)}input ${param.name} ${given}`)
    }
    for (const [at, child] of children.entries()) {
      const isLast = at === children.length - 1
      draw(child, branchAt(params.length + at), indent + (isLast ? '   ' : '│  '))
    }
  }
  for (const tree of trees) {
    if (lines.length > 0) lines.push('')
    draw(tree, '', '')
  }
  return `${lines.join('\n')}\n`
}
