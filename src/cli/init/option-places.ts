import type { Node, ObjectExpression } from 'oxc-parser'
import { stringValue, unwrap } from '../../compiler/syntax/ast.js'
import { ourEntries } from '../../project/options.js'
import type { Config } from './edit/config.js'
import { dataOf, keyOf, nameOf, nodesOf } from './edit/values.js'

/**
 * Our entries that compile files, such as `/vite`, as opposed to run-time ones such as `/graph`.
 */
const HOST_ENTRY =
  /^unplugin-formula(?:\/(?:vite|rollup|rolldown|esbuild|webpack|rspack|rsbuild|farm|bun|loader|jest|babel|metro|nuxt|astro))?$/

/** Where a config uses the plugin: the node that holds its options, if it is given any. */
export type OptionSource = Node | undefined

const valueAt = (object: Node, key: string) =>
  object.type === 'ObjectExpression'
    ? object.properties.flatMap((each) =>
        each.type === 'Property' && keyOf(each) === key ? each.value : [],
      )[0]
    : undefined

/** The entries of a tsconfig that name our editor plugin or transformer. */
export function entriesIn(config: Config): ObjectExpression[] {
  const objects = nodesOf(config.program, 'ObjectExpression')
  return objects.filter((node) => ourEntries([dataOf(node)]).length > 0)
}

/** Each use of a host's entry: `formula({…})`, `['…/jest', {…}]`, a loader's or Nuxt's options. */
export function usesIn(config: Config): OptionSource[] {
  const calls = nodesOf(config.program, 'CallExpression')
  const callsOf = (isCallee: (node: Node) => boolean) =>
    calls.flatMap(({ callee, arguments: given }) => {
      const target = callee.type === 'MemberExpression' ? callee.object : callee
      if (!isCallee(target)) return []
      const options = given[nameOf(callee) === 'withFormula' ? 1 : 0]
      return [options && unwrap(options)]
    })
  const callsOfNames = (binding: Node) => {
    const names = nodesOf(binding, 'Identifier').map(({ name }) => name)
    return callsOf((node) => node.type === 'Identifier' && names.includes(node.name))
  }

  return nodesOf(config.program, 'Literal').flatMap((literal) => {
    const entry = stringValue(literal) ?? ''
    const parent = literal.parent!
    if (!HOST_ENTRY.test(entry)) return []
    if (parent.type === 'ImportDeclaration') return callsOfNames(parent)
    if (parent.type === 'CallExpression' && nameOf(parent.callee) === 'require') {
      const owner =
        parent.parent!.type === 'MemberExpression' ? parent.parent!.parent! : parent.parent!
      const isBound = owner.type === 'VariableDeclarator'
      return isBound ? callsOfNames(owner.id) : callsOf((node) => node === parent)
    }
    if (keyOf(parent) === 'loader') return [valueAt(parent.parent!, 'options')]
    // A bare 'unplugin-formula' is no use of the plugin here: it may be a dependency in
    // package.json.
    if (!entry.includes('/')) return []
    const list = parent.type === 'ArrayExpression' ? parent : undefined
    const next = list?.elements[0] === literal ? list.elements[1] : undefined
    if (next?.type === 'ObjectExpression') return [next]
    if (entry.endsWith('/nuxt')) return [valueAt(list?.parent?.parent ?? literal, 'formula')]
    return [entry.endsWith('/jest') ? (next ?? undefined) : undefined]
  })
}
