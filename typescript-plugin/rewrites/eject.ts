// `formula eject`, for one file: operators become calls, and the directives go.
import type { Node } from 'oxc-parser'
import type { Span } from '../../src/compiler/diagnostics/diagnostic.js'
import { importsCompiled, isInStandalone } from '../../src/compiler/directives.js'
import { insertion, type Edit } from '../../src/compiler/fixes.js'
import { analyseGraphs } from '../../src/compiler/graphs/analyse.js'
import { operatorSpan } from '../../src/compiler/operators/table.js'
import { keyMentions } from '../../src/compiler/projection/members.js'
import type { SourceFile } from '../../src/compiler/source-file.js'
import { unwrap } from '../../src/compiler/syntax/ast.js'
import type { Dialect } from '../../src/compiler/syntax/dialect.js'
import { CallWriter, type Surroundings } from './call-writer.js'
import type { Decisions } from './decisions.js'
import { NameProvider } from './names.js'
import { exportOfKey, OPERATORS, type Habits } from './plain-calls.js'
import { afterSteps, removal, type Step } from './statements.js'

export interface Ejection {
  text: string
  converted: number
  /** Whether a call names an operator's key, as those of the project's own classes do. */
  usesKeys: boolean
  /** The reasons why the file cannot be ejected. If there are any, it stays marked. */
  obstacles: (Span & { cause: string })[]
}

export const refused = (cause: string): Ejection => ({
  text: '',
  converted: 0,
  usesKeys: false,
  obstacles: [{ start: 0, end: 0, cause }],
})

export function ejectFile(tree: SourceFile, decisions: Decisions, habits: Habits): Ejection {
  const names = new NameProvider([tree])
  const ejection = writeCalls(tree, decisions, { names, habits })
  if (ejection.obstacles.length > 0) return ejection
  return { ...ejection, text: unmarked(ejection.text, tree.dialect, names.steps) }
}

export function writeCalls(tree: SourceFile, decisions: Decisions, around: Surroundings): Ejection {
  const writer = new CallWriter(tree, around)
  const obstacles = [...decisions].flatMap(([node, call]) => {
    const cause = call.form === 'dispatch' ? call.reason : writer.add(node, call)
    return cause ? { ...operatorSpan(tree.code, node), cause } : []
  })
  return {
    text: writer.reprinter.within(tree.program, { start: 0, end: tree.code.length }),
    converted: decisions.size,
    usesKeys: [...decisions.values()].some((call) => call.form === 'call' && !call.rule),
    obstacles: obstacles.reverse(),
  }
}

/**
 * Removes the directives. `additions` are applied before that, so that a new import goes where the
 * directive was.
 */
export const unmarked = (text: string, dialect: Dialect, additions: readonly Step[]) =>
  afterSteps(text, dialect, [writeLists, ...additions, unmark])

const unmark: Step = ({ code, program, directives }) =>
  [...directives.statements, ...program.body.filter(importsCompiled)].map((one) =>
    removal(one, code),
  )

/** Writes out each graph node's dependencies, which only the compiler can infer. */
const writeLists: Step = (tree) =>
  analyseGraphs(tree)
    .flatMap(({ definitions }) => definitions.filter(({ isInferred }) => isInferred))
    .map(({ call, deps, lazy }): Edit => {
      const quote = /^["']/.exec(tree.code.slice(call.arguments[0]!.start))?.[0] ?? "'"
      const written = (key: string) =>
        quote === '"' || /['\\]/.test(key) ? JSON.stringify(key) : `'${key}'`
      const list = `[${deps
        .filter(({ key }) => !lazy.has(key))
        .map(({ key, isNumber }) => (isNumber ? key : written(key)))
        .join(', ')}]`
      const [, fn, given] = call.arguments
      const options = given && unwrap(given)
      if (options?.type === 'ObjectExpression')
        return insertion(options.start + 1, ` deps: ${list},`)
      return given
        ? { start: given.start, end: given.end, text: list }
        : insertion(fn!.end, `, ${list}`)
    })

/**
 * Replaces `Symbol.for('+')` by the imported `add`. It is the same symbol, but has a unique type in
 * plain TypeScript.
 */
export function withNamedKeys(text: string, dialect: Dialect): string {
  let names: NameProvider | undefined
  const rename: Step = (tree) => {
    names = new NameProvider([tree])
    const keys = new Map([...keyMentions(text, false)].map(({ start, key }) => [start, key]))
    return tree.scopes.nodes.flatMap((node): Edit[] => {
      const key =
        node.type === 'CallExpression' &&
        node.callee.type === 'MemberExpression' &&
        keys.get(node.start)
      if (!key || !tree.scopes.isGlobal((node.callee as Node & { object: Node }).object, 'Symbol'))
        return []
      if (isInStandalone(node)) return []
      const name = names!.of([OPERATORS], exportOfKey(key))
      const owner = node.parent!
      const isConstant =
        owner.type === 'VariableDeclarator' &&
        !owner.id.typeAnnotation &&
        dialect.language !== 'jsx'
      return [
        ...(isConstant ? [insertion(owner.id.end, `: typeof ${name}`)] : []),
        { start: node.start, end: node.end, text: name },
      ]
    })
  }
  const renamed = afterSteps(text, dialect, [rename])
  return afterSteps(renamed, dialect, names!.steps)
}
