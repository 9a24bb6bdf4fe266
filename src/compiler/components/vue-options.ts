import type { Node } from 'oxc-parser'
import type { Template } from './blocks.js'
import type { CompiledScript } from './script.js'

/**
 * Without `<script setup>`, a template sees nothing of its script but the component's options. So
 * the functions that it calls become options, which it reaches through `$options`.
 */
export const OPTIONS_QUALIFIER = '$options.'

/**
 * The template, or an obstacle if the script only re-exports a component, to which no option can be
 * added.
 */
export function withOwnComponent(template: Template, { statements }: CompiledScript): Template {
  const passesOn = statements.some(
    (node) => 'source' in node && node.source && defaultSpecifier(node),
  )
  return passesOn ? { obstacle: 'the script exports a component of another file' } : template
}

/**
 * Adds the functions in `names` to the component's options. Returns a statement to append to the
 * script, or '' if it edited in place.
 */
export function addOptions({ output, statements }: CompiledScript, names: string[]): string {
  const list = names.join(', ')
  const assign = 'globalThis.Object.assign('
  for (const statement of statements) {
    const local = defaultSpecifier(statement)?.local
    if (local?.type === 'Identifier') return `${assign}${local.name}, { ${list} });`
    if (statement.type !== 'ExportDefaultDeclaration') continue

    const { declaration } = statement
    if ('id' in declaration && declaration.id) {
      return `${assign}${declaration.id.name}, { ${list} });`
    }
    if (declaration.type === 'ObjectExpression') {
      // The options must stay an object literal, because Vue reads the component's bindings from
      // it.
      output.appendLeft(declaration.start + 1, ` ${list},`)
    } else {
      const end = declaration.type.endsWith('Declaration') ? ';' : ''
      output.prependRight(declaration.start, assign)
      output.appendLeft(declaration.end, `, { ${list} })${end}`)
    }
    return ''
  }
  return `export default { ${list} };`
}

function defaultSpecifier(statement: Node) {
  if (statement.type !== 'ExportNamedDeclaration') return undefined
  return statement.specifiers.find(
    ({ exported }) => ('name' in exported ? exported.name : exported.value) === 'default',
  )
}
