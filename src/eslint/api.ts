// The part of ESLint's API that is used here. ESLint is not a dependency, nor are its types.
import type ts from 'typescript'

export interface Position {
  line: number
  column: number
}

export interface EsNode {
  type: string
  range: [number, number]
  parent?: EsNode | null
  body?: EsNode | EsNode[]
  directive?: string
  expression?: { value?: unknown }
}

/** What typescript-eslint's parser gives. `program` is there for typed linting alone. */
export interface ParserServices {
  program?: ts.Program | null
  esTreeNodeToTSNodeMap?: WeakMap<EsNode, ts.Node>
  tsNodeToESTreeNodeMap?: WeakMap<ts.Node, EsNode>
  getTypeAtLocation?(node: EsNode): ts.Type
}

export interface SourceCode {
  text: string
  ast: EsNode & { body: EsNode[] }
  parserServices?: ParserServices
  getLocFromIndex(index: number): Position
  getIndexFromLoc(position: Position): number
  getNodeByRangeIndex(index: number): EsNode | null
}

export interface Fix {
  range: [number, number]
  text: string
}

export interface RuleContext {
  filename: string
  sourceCode: SourceCode
  report(problem: {
    loc: { start: Position; end: Position }
    messageId: string
    data: Record<string, string>
    fix?(): Fix
    suggest?: { messageId: string; data: Record<string, string>; fix(): Fix[] }[]
  }): void
}

export interface Rule {
  meta: object
  create(context: RuleContext): { Program?(): void }
}

/** A lint message. Its columns count from 1. */
export interface Message extends Position {
  ruleId: string | null
  messageId?: string
  endLine?: number
  endColumn?: number
  fix?: Fix
  suggestions?: { fix: Fix }[]
}
