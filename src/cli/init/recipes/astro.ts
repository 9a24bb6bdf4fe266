import type { Config } from '../edit/config.js'
import { Code } from '../edit/print.js'
import { nameOf, nodesOf } from '../edit/values.js'
import type { Recipe } from '../project.js'

const ENTRY = 'unplugin-formula/astro'

export const astro: Recipe = (project) => {
  const [name = 'astro.config.mjs'] = project.configsOf('astro')
  if (!project.files.exists(name) && !project.has('astro')) return
  project.hosts.add('Astro')
  if (!project.files.exists(name)) project.create(name, 'export default {}\n')
  const lines = `import formula from '${ENTRY}'\n\nintegrations: [formula(), /* the others */],`
  project.edit(name, lines, (config) => {
    if (config.mentions(/^unplugin-formula\/astro$/)) return
    const call = takeVitePlugin(config) ?? `${config.import('formula', ENTRY)}()`
    config.add(['integrations'], 'first', new Code(call))
  })

  project.rewrite(['astro'], ({ args: [command, ...flags], prefix, text }, script) => {
    if (command !== 'check') return undefined
    if (flags.every((flag) => flag === '--watch')) {
      return `${prefix}astro sync && ${['formula check', ...flags].join(' ')}`
    }
    project.leave('init-script', {
      script,
      command: text,
      cause: "'formula check' lacks its flags",
    })
  })
}

/**
 * Swaps `unplugin-formula/vite` for the Astro integration, which adds that plugin itself. Returns
 * the removed call's text, for its options.
 */
function takeVitePlugin(config: Config): string | undefined {
  const found = nodesOf(config.program, 'ImportDeclaration').find(
    ({ source }) => source.value === 'unplugin-formula/vite',
  )
  const [call, other] = nodesOf(config.program, 'CallExpression').filter(
    ({ callee }) => found && nameOf(callee) === found.specifiers[0]?.local.name,
  )
  if (!found || other || call?.parent?.type !== 'ArrayExpression') return undefined
  const text = config.source(call)
  config.replace(found.source, ENTRY)
  config.remove(call)
  config.commit()
  return text.replaceAll('\r\n', '\n')
}
