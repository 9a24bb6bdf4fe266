import type { Plugin } from 'vite'
import type { AstroMarks } from '../compiler/components/astro.js'
import type { Options } from '../compiler/options.js'
import { purposeOf } from '../compiler/purpose.js'
import { NAME, prepareCore, type CoreAt } from './adapters/core.js'
import { show, type Context } from './adapters/rollup.js'
import { vitePlugin } from './adapters/vite.js'
import { MAY_MATTER } from './marks.js'

/** The part of Astro's `AstroIntegration` that is used, so that our types need no Astro. */
interface Integration {
  name: string
  hooks: { 'astro:config:setup'(setup: { updateConfig(config: object): unknown }): void }
}

/** An .astro file itself, and not its text, its scripts or its styles. */
const COMPONENT = /^[^?]*\.astro(?:\?(?!(?:.*&)?(?:astro|raw|url|direct)(?:[&=]|$)).*)?$/

/**
 * Creates the Astro integration. It also adds the Vite plugin, for islands, scripts and plain
 * files.
 *
 * @example
 * // astro.config.ts
 * import formula from 'unplugin-formula/astro'
 *
 * export default { integrations: [formula({ templates: true })] }
 */
export default function formula(options?: Options): Integration {
  const coreAt = prepareCore(options)
  return {
    name: NAME,
    hooks: {
      'astro:config:setup'({ updateConfig }) {
        updateConfig({ vite: { plugins: [vitePlugin(coreAt), ...astroPlugins(coreAt)] } })
      },
    },
  }
}

/** One plugin reads a file ahead of Astro, and the other compiles what Astro has made of it. */
function astroPlugins(coreAt: CoreAt): Plugin[] {
  let core = coreAt()
  const marksOf = new Map<string, AstroMarks | undefined>()
  const compiler = () => import('../compiler/components/astro.js')
  const componentOf = (code: string, id: string) => ({
    code,
    id: id.split('?')[0]!,
    options: core.settings.options,
  })

  const reader: Plugin = {
    name: `${NAME}:astro-source`,
    enforce: 'pre',
    configResolved({ root }) {
      core = coreAt(root)
    },
    transform: {
      order: 'pre',
      filter: { id: COMPONENT },
      async handler(code, id) {
        if (!COMPONENT.test(id)) return
        if (!MAY_MATTER.test(code)) return void marksOf.delete(id)
        const host = await core.host()
        if (host.verdictOn(id) !== 'compile') return show(this as Context, host.passOver(code, id))
        const { marks, warnings } = (await compiler()).readAstro(componentOf(code, id))
        marksOf.set(id, marks)
        show(this as Context, warnings)
      },
    },
  }
  const writer: Plugin = {
    name: `${NAME}:astro`,
    transform: {
      filter: { id: COMPONENT },
      async handler(code, id, flags) {
        const marks = marksOf.get(id)
        // A browser build needs nothing: there Astro replaces the component with a stub.
        if (!marks || !flags?.ssr) return
        const module = componentOf(code, id)
        const options = { ...module.options, purpose: purposeOf(process.env) }
        const result = (await compiler()).compileAstroModule({ ...module, options }, marks)
        if (module.options.debug) console.error(`[${NAME}] compiled ${id}`)
        return { code: result.code, map: result.map }
      },
    },
  }
  return [reader, writer]
}
