// What other compilers need of our output: React Compiler, Solid, Svelte, worklets and test
// runners.
import type { Node } from 'oxc-parser'
import { isStandalone } from '../directives.js'
import type { SourceFile } from '../source-file.js'
import { outermost, type FunctionNode } from '../syntax/ast.js'
import { hasDirective } from '../syntax/prologue.js'

const WORKLET_PACKAGE = /^react-native-(?:reanimated|worklets(?:-core)?|gesture-handler)$/
/** Jest and Vitest hoist the callbacks of these, and browser drivers send their text to a page. */
const EXTRACTING_METHODS =
  /^(?:mock|doMock|hoisted|unstable_mockModule|evaluate(?:Handle|All)?|\$\$?eval|waitForFunction|addInitScript)$/

/**
 * Tells which functions another tool takes out of their file: those that say `'use standalone'`,
 * worklets, and the arguments of known methods. Each must hold its own helpers, because those at the
 * end of the file do not go with it.
 */
export function findExtractedFunctions({ program }: SourceFile): (node: FunctionNode) => boolean {
  // These packages make worklets of callbacks that have no directive.
  const makesWorklets = program.body.some(
    (line) => line.type === 'ImportDeclaration' && WORKLET_PACKAGE.test(line.source.value),
  )
  const isAllWorklets = hasDirective(program, 'worklet')
  return (node) => {
    if (isStandalone(node)) return true
    if (isAllWorklets || (node.body && hasDirective(node.body, 'worklet'))) return true
    const holder = outermost(node).parent!
    if (makesWorklets && holder.type === 'Property') return true
    if (holder.type !== 'CallExpression') return false
    const { callee } = holder
    const name = callee.type === 'MemberExpression' && !callee.computed && callee.property.name
    return makesWorklets || (!!name && EXTRACTING_METHODS.test(name))
  }
}

/**
 * Whether a framework may turn an expression into a function that runs later, as Solid does in JSX
 * and Svelte in a rune.
 */
export function mayBeDeferred(node: Node): boolean {
  if (node.type !== 'CallExpression') {
    return node.type === 'JSXElement' || node.type === 'JSXFragment'
  }
  return node.callee.type === 'Identifier' && /^\$(?:derived|inspect)$/.test(node.callee.name)
}

/**
 * Whether a file seems to hold JSX or a hook. A wrong guess changes the form of the output, never
 * its meaning.
 */
export const mayHoldReact = ({ code }: SourceFile) => /\buse[A-Z]|<\/|\/>/.test(code)

/**
 * Whether a node is one of the places where a conditional expression makes React Compiler skip the
 * component.
 */
export const refusesBranches = (node: Node, parent: Node) =>
  node.type === 'TryStatement' ||
  node.type === 'AssignmentPattern' ||
  (parent.type === 'SwitchCase' && parent.test === node)
