import { join } from 'node:path'
import { mayHoldDirective } from '../../compiler/directives.js'
import { print, type Host } from '../host.js'
import { createMover, type Placed } from './babel-places.js'
import { NAME } from './core.js'

interface Node extends Placed {
  type: string
  value?: unknown
}

interface Tree {
  program: Node & { body: Node[]; directives: Node[] }
  comments?: Placed[] | null
}

/** What Babel 7 and 8 give a plugin. */
export interface BabelApi {
  parseSync(code: string, options: object): Tree
  types: { traverseFast(node: Node, enter: (node: Node) => void): void }
}

interface BabelFile {
  ast: Tree
  code: string
  opts: { filename?: string | null; cwd: string; parserOpts: object; plugins: { key: string }[] }
  scope: { crawl(): void }
}

export interface BabelPlugin {
  name: string
  pre(file: BabelFile): void
  visitor: object
}

/**
 * Compiles the text and swaps the tree in `pre`, which comes before the visitors of every plugin
 * and preset. `parserOverride` would not do: only one plugin may have it, Metro can parse without
 * it, and ESLint's Babel parser would be handed generated code.
 */
export function babelPlugin(api: BabelApi, host: Host): BabelPlugin {
  return {
    name: NAME,
    visitor: {},
    pre({ ast: { program }, code, opts, scope }) {
      if (!mayHoldDirective(code) || !holdsDirective(api, program)) return
      const filename = opts.filename ?? join(opts.cwd, 'unknown.js')
      const isCovered = opts.plugins.some(({ key }) => key.includes('istanbul'))
      const { result, warnings } = host.transform(
        code,
        filename,
        isCovered ? { purpose: 'coverage' } : {},
      )
      print(warnings)
      if (!result) return

      const { parserOpts } = opts
      const alone = { configFile: false, babelrc: false, browserslistConfigFile: false }
      const tree = api.parseSync(result.code, { ...alone, filename, parserOpts })
      const nodes = new Set<Placed>(tree.comments)
      api.types.traverseFast(tree.program, (node) => nodes.add(node))
      nodes.forEach(createMover(result))

      program.body = tree.program.body
      program.directives = tree.program.directives
      scope.crawl()
    },
  }
}

/**
 * Whether the tree still has a directive. If only the text has one, the plugin is listed twice and
 * has already run.
 */
function holdsDirective({ types }: BabelApi, program: Node): boolean {
  let found = false
  types.traverseFast(program, ({ type, value }) => {
    const text = type === 'TemplateElement' ? (value as { raw: string }).raw : value
    found ||= typeof text === 'string' && mayHoldDirective(`'${text}'`)
  })
  return found
}
