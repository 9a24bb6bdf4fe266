import type ts from 'typescript'
import type { Embedding } from '../compiler/projection/embedding.js'
import type { EsNode, SourceCode } from './api.js'

export const isComponent = (path: string) => /\.(?:vue|svelte)$/.test(path)

/**
 * The embedding of a component's scripts. Until the component's parser has handed those to
 * TypeScript, the program has the raw markup, which gets none.
 */
export function embeddingOf(id: string, text: string): Embedding | undefined {
  if (!isComponent(id) || /^\s*</.test(text)) return undefined
  return {
    dialect: { language: 'ts', component: true },
    directivesOf: ({ directives }) => directives,
    isStranded: () => false,
  }
}

/**
 * What to add to an offset in a component to get the same place in the text that TypeScript has.
 * `undefined` outside the scripts.
 */
export function shiftAt(offset: number, sourceCode: SourceCode): number | undefined {
  const nodes = sourceCode.parserServices!.esTreeNodeToTSNodeMap!
  let node: EsNode | null | undefined = sourceCode.getNodeByRangeIndex(offset)
  // A statement ends at the same token in both trees, which not every node does.
  while (node && !/Statement$|^VariableDeclaration$/.test(node.type)) node = node.parent
  const own: ts.Node | undefined = node ? nodes.get(node) : undefined
  if (!node || !own) return undefined
  return own.end - node.range[1]
}
