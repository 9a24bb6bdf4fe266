import MagicString from 'magic-string'
import type { CallExpression, Node, ObjectExpression, Program } from 'oxc-parser'
import { skipTrivia, stringValue, walk } from '../../../compiler/syntax/ast.js'
import { dialectOf, parse } from '../../../compiler/syntax/parse.js'
import { marginAt } from '../../../compiler/syntax/lines.js'
import { insertItem, removeItem, type List } from './list.js'
import { print, printItem, styleOf, type Style } from './print.js'
import { configsIn, exportOf, keyOf, nameOf, nodesOf } from './values.js'
import { propertyOf, Unsafe, valueOf } from './values.js'

export type Path = readonly string[]
export type End = 'first' | 'last'

/**
 * An editable config file in JavaScript, TypeScript or JSON with comments. JSON is parsed as an
 * expression. Edits are made by position, so the rest of the file is untouched. They are queued:
 * `program` is the tree from before them until `commit`.
 */
export class Config {
  readonly style: Style
  program!: Program
  #edits!: MagicString

  constructor(
    readonly name: string,
    text: string,
  ) {
    this.style = styleOf(text, !/\.[cm]?[jt]s$/.test(name))
    this.#read(this.style.isJson ? `(${text}\n)` : text, 'it has a syntax error')
  }

  get text(): string {
    const text = this.#edits.toString()
    return this.style.isJson ? text.slice(1, -2) : text
  }

  get exported(): Node {
    const [first] = this.program.body
    const isJson = this.style.isJson && first?.type === 'ExpressionStatement'
    return isJson ? first.expression : exportOf(this.program)
  }

  /**
   * The config objects in which `get`, `set` and `add` look up a path. A recipe may replace this.
   */
  roots = (): ObjectExpression[] => configsIn(this.exported)

  commit(): void {
    this.#read(this.#edits.toString(), 'the edit would not parse')
  }

  #read(text: string, cause: string): void {
    const { program, errors } = parse(text, dialectOf(this.name))
    if (errors.length > 0) throw new Unsafe(cause)
    walk(program, { enter() {} })
    this.program = program
    this.#edits = new MagicString(text)
  }

  source({ start, end }: Node): string {
    return this.#edits.original.slice(start, end)
  }

  /** Whether a string in the code, not in a comment, passes a test. */
  mentions(test: RegExp): boolean {
    return nodesOf(this.program, 'Literal').some((node) => test.test(stringValue(node) ?? ''))
  }

  /** The values at a path, in the roots that have one. */
  get(path: Path): Node[] {
    return this.roots().flatMap((root) => {
      const { node, missing } = descend(root, path)
      return missing.length > 0 ? [] : [valueOf(node)]
    })
  }

  set(path: Path, value: unknown): void {
    this.#change(path, value, (node) => this.replace(node, value))
  }

  /** Adds to the array at a path, which is made if it is missing. */
  add(path: Path, end: End, value: unknown): void {
    const done = new Set<Node>()
    this.#change(path, [value], (given) => {
      let node = valueOf(given)
      if (node.type === 'CallExpression' && node.callee.type === 'MemberExpression') {
        if (/^(?:filter|concat|flat)$/.test(nameOf(node.callee)!))
          node = valueOf(node.callee.object)
      }
      if (node.type !== 'ArrayExpression') {
        throw new Unsafe(`'${path.at(-1)}' is not an array that is written out in it`)
      }
      if (!done.has(node)) this.insert(node, end, value)
      done.add(node)
    })
  }

  #change(path: Path, initial: unknown, change: (node: Node) => void): void {
    const places = new Map(
      this.roots()
        .map((root) => descend(root, path))
        .map((at) => [at.node, at]),
    )
    for (const { node, missing } of places.values()) {
      const [key, ...rest] = missing
      if (key === undefined) change(node)
      else {
        const nested = rest.reduceRight((inner, name) => ({ [name]: inner }), initial)
        this.insert(node, 'last', nested, key)
      }
    }
    this.commit()
  }

  /** Queues an item for an array or a call or, with a key, for an object. */
  insert(node: Node, place: End | number, value: unknown, key?: string): void {
    const list = this.#listOf(node)
    const index = place === 'first' ? 0 : place === 'last' ? list.items.length : place
    const render = (margin?: string) => printItem(key, value, this.style, margin)
    insertItem(this.#edits, list, index, render, this.style)
  }

  remove(item: Node): void {
    const list = this.#listOf(item.parent!)
    removeItem(this.#edits, list, list.items.indexOf(item))
  }

  replace(node: Node, value: unknown): void {
    const { parent } = node
    const key = parent?.type === 'Property' && parent.shorthand ? keyOf(parent) : undefined
    const text = printItem(key, value, this.style, marginAt(this.#edits.original, node.start))
    this.#edits.update(node.start, node.end, text)
  }

  surround({ start, end }: Node, before: string, after: string): void {
    this.#edits.appendRight(start, before).prependLeft(end, after)
  }

  #listOf(node: Node): List {
    const { start, end } = node
    if (node.type === 'ObjectExpression') return { start, end, items: node.properties }
    if (node.type === 'ArrayExpression') {
      return { start, end, items: node.elements.filter((element) => element !== null) }
    }
    const { callee, typeArguments, arguments: items } = node as CallExpression
    return { start: skipTrivia(this.#edits.original, (typeArguments ?? callee).end), end, items }
  }

  /** Imports a default export, or the one called `wanted`, and gives its name in this file. */
  import(wanted: string, from: string, { isNamed = false } = {}): string {
    const { body } = this.program
    const taken = new Set(nodesOf(this.program, 'Identifier').map(({ name }) => name))
    let name = wanted
    for (let count = 2; taken.has(name); count++) name = wanted + count

    const isModule = body.some(({ type }) => /^(?:Import|Export)\w+Declaration$|^Import/.test(type))
    const renamed = name === wanted ? name : `${wanted}${isModule ? ' as' : ':'} ${name}`
    const binding = isNamed ? `{ ${renamed} }` : name
    const path = print(from, this.style)
    const { newline, semicolon } = this.style
    const line = isModule ? `import ${binding} from ${path}` : `const ${binding} = require(${path})`

    const isHeader = (node: Node) =>
      node.type === 'ImportDeclaration' ||
      (node.type === 'ExpressionStatement' && typeof node.directive === 'string') ||
      (node.type === 'VariableDeclaration' && /^[^=]*=\s*require\(/.test(this.source(node)))
    const firstOther = body.findIndex((node) => !isHeader(node))
    const last = body[firstOther - 1]
    const text = this.#edits.original
    if (last) {
      const comment = /^[ \t]*\/\/.*/.exec(text.slice(last.end))?.[0] ?? ''
      this.#edits.appendLeft(last.end + comment.length, newline + line + semicolon)
    } else {
      // The import goes above a leading block comment, which may be the first statement's JSDoc
      // type.
      const at = /^(?:(?:#!|\/\/).*\r?\n)*/.exec(text)![0].length
      const gap = /^\r?\n/.test(text.slice(at)) ? '' : newline
      this.#edits.appendLeft(at, line + semicolon + newline + gap)
    }
    this.commit()
    return name
  }
}

/** Follows a path as far as it exists. */
function descend(root: Node, path: Path): { node: Node; missing: Path } {
  let node = root
  for (const [index, key] of path.entries()) {
    const object = valueOf(node)
    if (object.type !== 'ObjectExpression') {
      throw new Unsafe(`'${path[index - 1]}' is not an object that is written out in it`)
    }
    const property = propertyOf(object, key)
    if (!property) return { node: object, missing: path.slice(index) }
    node = property.value
  }
  return { node, missing: [] }
}
