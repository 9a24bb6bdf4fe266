import MagicString from 'magic-string'
import type { CallExpression, Node, Program } from 'oxc-parser'
import type { SourceMap } from '../../compiler/source-map.js'
import { stringValue, walk } from '../../compiler/syntax/ast.js'
import { parse } from '../../compiler/syntax/parse.js'
import { chainMaps } from '../maps.js'

/**
 * esbuild renames a binding that shadows another, and `keepNames` restores `name` by calling a
 * top-level helper on every function and class. A function that is serialised with `toString`
 * cannot reach that helper. So each call in `code` is removed if it changes nothing, and is
 * otherwise replaced by `Object.defineProperty`.
 */
export function inlineNameHelper(code: string, map: SourceMap): { code: string; map: SourceMap } {
  const { program } = parse(code, { language: 'js' })
  const helperName = findNameHelper(program)
  if (!helperName) return { code, map }

  const output = new MagicString(code)
  const functionNames = new Set<string>()
  walk(program, {
    enter(node) {
      if (node.type === 'FunctionDeclaration' && node.id) functionNames.add(node.id.name)
      if (node.type !== 'CallExpression' || !isIdentifier(node.callee, helperName)) return
      const [target, name] = node.arguments as [Node, Node]
      const { parent } = node
      if (inferName(node, target, functionNames) !== stringValue(name)) {
        output.update(node.callee.start, node.callee.end, 'Object.defineProperty')
        output.prependRight(name.start, '"name", { value: ')
        output.appendLeft(name.end, ', configurable: true }')
      } else if (parent?.type === 'ExpressionStatement') {
        output.remove(parent.start, parent.end)
      } else {
        output.remove(node.start, target.start).remove(target.end, node.end)
      }
    },
  })
  return {
    code: output.toString(),
    map: chainMaps(output.generateMap({ hires: 'boundary' }).toString(), map),
  }
}

const isIdentifier = (node: Node, name: string) => node.type === 'Identifier' && node.name === name

/** The name of esbuild's `var __name = (target, value) => __defProp(target, "name", …)`. */
function findNameHelper(program: Program): string | undefined {
  const declarators = program.body.flatMap((node) =>
    node.type === 'VariableDeclaration' ? node.declarations : [],
  )
  for (const { id, init } of declarators) {
    if (id.type !== 'Identifier' || !id.name.startsWith('__name')) continue
    if (init?.type !== 'ArrowFunctionExpression' || init.body.type !== 'CallExpression') continue
    const [, key] = init.body.arguments
    if (key && stringValue(key) === 'name') return id.name
  }
  return undefined
}

/** The `name` that `target` has without `call`, where the syntax shows it. */
function inferName(call: CallExpression, target: Node, functionNames: Set<string>): string | undefined {
  const getName = (id: Node | null | undefined) => (id?.type === 'Identifier' ? id.name : undefined)
  const { parent } = call
  switch (target.type) {
    case 'ThisExpression': {
      // The call is a statement in a static block of the class.
      const owner = parent?.parent?.parent?.parent
      return owner && 'id' in owner ? getName(owner.id) : undefined
    }
    case 'ArrowFunctionExpression':
    case 'FunctionExpression':
      if (target.id) return target.id.name
      if (parent?.type === 'VariableDeclarator') return getName(parent.id)
      return parent?.type === 'Property' && !parent.computed ? getName(parent.key) : undefined
    case 'Identifier':
      // The call follows the declaration of a function. A lowered class is the value of a variable.
      return functionNames.has(target.name) ? target.name : undefined
    default:
      return undefined
  }
}
