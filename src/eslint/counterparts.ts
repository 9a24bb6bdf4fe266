import type ts from 'typescript'
import type { Span } from '../compiler/diagnostics/diagnostic.js'
import type { Projection } from '../compiler/projection/project.js'
import { nodeAt } from '../../typescript-plugin/engines/classic/checker.js'
import type { TypeScript } from '../../typescript-plugin/engines/classic/typescript.js'

/** Pairs each node of the user's file with the node of its projection that has its type. */
export class Counterparts {
  readonly pairs = new Map<ts.Node, ts.Node>()
  /**
   * Nodes whose counterpart is a box, with the type in its `__value`. Each has the span of that
   * counterpart.
   */
  readonly boxed = new Map<ts.Node, Span>()
  /** Operands that the projection makes into arguments. */
  readonly operands = new Set<ts.Node>()

  constructor(
    typescript: TypeScript,
    readonly written: ts.SourceFile,
    readonly projected: ts.SourceFile,
    { map, sites }: Projection,
  ) {
    // Inner nodes overwrite outer ones: a generated call may map to the same span as the user's
    // call inside it.
    const copies = new Map<string, ts.Node>()
    for (const node of nodesOf(projected)) {
      const span = spanOf(node, projected)
      const { kind } = map.segmentAt(span.start)
      if (kind !== 'repeat' && kind !== 'echo') copies.set(keyOf(node, map.toSource(span)), node)
    }
    for (const node of nodesOf(written)) {
      const copy = copies.get(keyOf(node, spanOf(node, written)))
      if (copy) this.pairs.set(node, copy)
    }
    this.pairs.set(written, projected)

    for (const site of sites.filter(({ form }) => form === 'call')) {
      this.#pair(site, site.projected)
      for (const operand of site.operands) {
        let node = nodeAt(written, operand)
        if (node) this.operands.add(node)
        // The target of `a += b` is also read, and there it has its narrowed type.
        if (site.operator.kind === 'compound') this.#pair(operand, operand.projected)
        for (; node && operand.boxed;) {
          this.boxed.set(node, operand.projected)
          node = typescript.isParenthesizedExpression(node) ? node.expression : undefined
        }
      }
    }
  }

  #pair(source: Span, target: Span): void {
    const [node, counterpart] = [nodeAt(this.written, source), nodeAt(this.projected, target)]
    if (node && counterpart) this.pairs.set(node, counterpart)
  }
}

const spanOf = (node: ts.Node, file: ts.SourceFile) => ({
  start: node.getStart(file),
  end: node.end,
})

const keyOf = ({ kind }: ts.Node, { start, end }: Span) => `${kind} ${start} ${end}`

/** Outer nodes come first. */
function nodesOf(file: ts.SourceFile): ts.Node[] {
  const nodes: ts.Node[] = [file]
  for (const node of nodes) node.forEachChild((child) => void nodes.push(child))
  return nodes
}
