import type { Node } from 'oxc-parser'
import { Code } from '../edit/print.js'
import { nameOf, Unsafe, valueOf } from '../edit/values.js'
import type { Recipe } from '../project.js'

const ENTRY = 'unplugin-formula/eslint'
const LINES = `import formula from '${ENTRY}'\n\nexport default [/* the others, */ formula.configs.recommended]`
/**
 * ESLint helpers that take any number of configs as arguments, so ours can be added as one more.
 */
const JOINS = /^(?:defineConfig\w*|config|withNuxt|append)$/

export const eslint: Recipe = (project) => {
  const names = project.configsOf('eslint')
  for (const name of names.filter((each) => !each.includes('eslintrc'))) {
    project.edit(name, LINES, (config) => {
      if (config.mentions(/^unplugin-formula\/eslint$/)) return
      if (/\bprocessor\b/.test(config.text)) {
        project.tell(
          `ESLint gives a file one processor, and ours replaces another on scripts. For the one in ${name}, see "Other processors" in docs/reference/eslint.md of unplugin-formula.`,
        )
      }
      const recommended = `${config.import('formula', ENTRY)}.configs.recommended`
      // Our config goes last, so that its settings are not overridden by the others.
      config.insert(listIn(config.exported), 'last', new Code(recommended))
    })
  }
  if (names.length === 0 && project.files.list().some((name) => name.startsWith('.eslintrc'))) {
    project.warn('init-typed-lint', { tool: 'an .eslintrc file' })
  }
  if (project.has('oxlint-tsgolint')) project.warn('init-typed-lint', { tool: 'oxlint' })
}

function listIn(exported: Node): Node {
  const node = valueOf(exported)
  if (node.type === 'ArrayExpression') return node
  if (node.type !== 'CallExpression' || !JOINS.test(nameOf(node.callee) ?? '')) {
    throw new Unsafe('its list of configs is not written out in it')
  }
  const last = node.arguments.at(-1)
  return last?.type === 'ArrayExpression' ? last : node
}
