import { resolveOptions, type Options } from '../../compiler/options.js'
import type { Knowledge } from '../compile.js'
import type { Host, Outcome } from '../host.js'
import { MAY_MATTER } from '../marks.js'
import { readSettings, type Settings } from '../settings.js'
import type { TypedBuild } from '../typed.js'

export const NAME = 'unplugin-formula'

/**
 * The compiler as one build uses it. It is loaded on first need, so a build with no marked file
 * never waits for it.
 */
export interface Core {
  settings: Settings
  isTyped: boolean
  host(): Promise<Host>
  transform(code: string, id: string, known?: Knowledge): Promise<Outcome>
}

/**
 * Makes the core for a build with this root, reading formula.config.json again. Only a build that
 * `runsOnce` uses types, since a watcher cannot know which modules a changed type affects.
 */
export type CoreAt = (root?: string, runsOnce?: boolean) => Core

/** Validates the options at once, while the stack trace still points at the user's config. */
export function prepareCore(given: Options | undefined): CoreAt {
  resolveOptions(given)
  const said = new Set<string>()
  return (root, runsOnce = false) => createCore(readSettings(given, root, { said }), runsOnce)
}

function createCore(settings: Settings, runsOnce: boolean): Core {
  const isTyped = runsOnce && settings.options.optimize === 'types'
  let typed: Promise<TypedBuild> | undefined
  let loaded: Promise<Host> | undefined
  const host = () => (loaded ??= import('../host.js').then((it) => it.createHost(settings)))
  return {
    settings,
    isTyped,
    host,
    async transform(code, id, known) {
      const unchanged = { result: null, warnings: [] }
      if (!MAY_MATTER.test(code)) return unchanged
      if (isTyped) {
        typed ??= import('../typed.js').then(async (it) => new it.TypedBuild(await host()))
        return (await typed).transform(code, id)
      }
      // A stricter test, since the first also matches a string such as 'useLayoutEffect'.
      const { mayHoldDirective } = await import('../../compiler/directives.js')
      return mayHoldDirective(code) ? (await host()).transform(code, id, known) : unchanged
    },
  }
}
