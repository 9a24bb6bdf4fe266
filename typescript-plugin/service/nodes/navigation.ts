// What an editor shows of a graph's nodes. Every span and offset is in the user's text.
import type { Node } from 'oxc-parser'
import type { Span } from '../../../src/compiler/diagnostics/diagnostic.js'
import type { Module } from '../../../src/compiler/graphs/modules.js'
import { stringValue, walk } from '../../../src/compiler/syntax/ast.js'
import type { Declaration, Types } from '../../engines/program.js'
import type { Sources } from '../../resolver/sources.js'
import { Graphs, NOT_OWN, type Target } from './graphs.js'
import { mentionsIn, type Spelling } from './mentions.js'

/** A place where a node's name stands. Its span leaves out the prefix of an include. */
export interface NodeUse extends Span {
  file: string
  form: Spelling['form']
  /** What stands before the name in the key. */
  prefix: string
  isDefinition: boolean
}

export interface NodeUses {
  name: string
  /** The use under the cursor. */
  asked: NodeUse
  uses: NodeUse[]
  /** Properties of declared results, whose other uses TypeScript knows. They are among `uses`. */
  declared: NodeUse[]
}

const touches = ({ start, end }: Span, offset: number) => start <= offset && offset <= end

/** A cursor on the opening quote counts too. */
const isAt = ({ module, span, form }: Spelling, file: string, offset: number) =>
  module.path === file &&
  (touches(span, offset) || (form === 'string' && offset + 1 === span.start))

function mentionAt(graphs: Graphs, file: string, offset: number) {
  if (NOT_OWN.test(file)) return undefined
  const module = graphs.moduleOf(file)
  for (const mention of mentionsIn(module, graphs)) {
    if (!isAt(mention, file, offset)) continue
    const target = graphs.targetsAt(mention.graph, module)?.get(mention.key)
    if (target) return { mention, target }
  }
  return undefined
}

/** The `define` of the node that is named at an offset. */
export function definitionAt(texts: Sources, types: Types, file: string, offset: number) {
  const found = mentionAt(new Graphs(texts, types), file, offset)
  if (!found) return undefined
  const { key, module, span } = found.target.definition
  const declaration: Declaration = { file: module.path, name: span, whole: span }
  return { name: key, token: found.mention.span, declaration }
}

/** The name of the property that a type declares at an offset. */
function propertyAt(graphs: Graphs, file: string, offset: number): string | undefined {
  if (NOT_OWN.test(file)) return undefined
  let name: string | undefined
  const enter = (node: Node) => {
    if (node.type !== 'TSPropertySignature' || !touches(node.key, offset)) return
    name = node.key.type === 'Identifier' ? node.key.name : stringValue(node.key)
  }
  walk(graphs.moduleOf(file).source.program, { enter })
  return name
}

const idOf = ({ module, span }: Spelling) => `${module.path} ${span.start}`

/** Every use, in any of `programs`, of the node that is named at an offset of a file of `types`. */
export function nodeUsesAt(
  texts: Sources,
  types: Types,
  programs: () => Types[],
  file: string,
  offset: number,
): NodeUses | undefined {
  const home = new Graphs(texts, types)
  const origin = mentionAt(home, file, offset)?.target.origin
  const name: string | undefined = origin?.key ?? propertyAt(home, file, offset)
  if (!name) return undefined

  const origins = new Set(origin ? [idOf(origin)] : [])
  const uses = new Map<string, NodeUse>()
  const add = (
    path: string,
    key: string,
    end: number,
    form: NodeUse['form'],
    isDefinition = false,
  ) => {
    const start = end - name.length
    const prefix = key.slice(0, -name.length)
    const use = { file: path, start, end, form, prefix, isDefinition }
    // A key that is written with escapes is left alone.
    if (texts.sourceOf(path).startsWith(name, start)) uses.set(`${path} ${start}`, use)
    return use
  }
  const declared: NodeUse[] = []

  for (const graphs of programs().map((one) => (one === types ? home : new Graphs(texts, one)))) {
    const declarations = declarationsOf(graphs, name)
    // Graphs that share a type of results must keep the same keys.
    const linked = declarations
      .filter(({ at, target }) =>
        origin ? origins.has(idOf(target.origin)) : at.file === file && touches(at.name, offset),
      )
      .map(({ at }) => at)
    for (const { key, at, target } of declarations) {
      if (!linked.some((one) => one.file === at.file && one.name.start === at.name.start)) continue
      origins.add(idOf(target.origin))
      const isQuoted = at.name.end - at.name.start > key.length
      const use = add(at.file, key, at.name.end - +isQuoted, isQuoted ? 'string' : 'property')
      if (key === name) declared.push(use)
    }
    if (origins.size === 0) continue

    // The function of a node may stand in another file than its `define`.
    const searched: Set<Module> = new Set([
      ...graphs.modulesWith(name),
      ...graphs.modulesWith('define'),
    ])
    for (const module of searched) {
      for (const mention of mentionsIn(module, graphs)) {
        const { key, span, form } = mention
        const target = key.endsWith(name) && graphs.targetsAt(mention.graph, module)?.get(key)
        if (!target || !origins.has(idOf(target.origin))) continue
        add(mention.module.path, key, span.end, form, idOf(mention) === idOf(target.definition))
      }
    }
  }
  const all = [...uses.values()]
  const asked = all.find(
    (use) =>
      use.file === file && touches({ ...use, start: use.start - use.prefix.length - 1 }, offset),
  )
  return asked && { name, asked, uses: all, declared }
}

/** The declared results, in any graph, of the nodes that are defined under this name. */
function declarationsOf(graphs: Graphs, name: string) {
  const found: { key: string; at: Declaration; target: Target }[] = []
  for (const one of graphs.all()) {
    if (!one.graph.creation.typeArguments?.params[1]) continue
    for (const [key, target] of graphs.targetsOf(one)) {
      const at = target.origin.key === name && graphs.declarationOf(one, key)
      if (at) found.push({ key, at, target })
    }
  }
  return found
}

const IDENTIFIER = /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u

/**
 * The edit that gives a use a new name. `{ net }` becomes `{ pay: net }`, so the variable keeps
 * its name, and a key that is no identifier gets quotes.
 */
export function renamed(use: NodeUse, source: string, name: string): Span & { text: string } {
  const { start, end, form, prefix } = use
  if (form === 'string') return { start, end, text: name.replace(/['"`\\]|\$(?=\{)/g, '\\$&') }
  const from = start - prefix.length
  const isPlain = IDENTIFIER.test(prefix + name)
  const key = isPlain ? prefix + name : JSON.stringify(prefix + name)
  if (form === 'shorthand') return { start: from, end, text: `${key}: ${source.slice(from, end)}` }
  if (form === 'property' || isPlain) return { start: from, end, text: key }
  const dot = source.lastIndexOf('.', from)
  return { start: source[dot - 1] === '?' ? from : dot, end, text: `[${key}]` }
}
