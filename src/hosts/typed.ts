import type { TypeSource } from '../../typescript-plugin/typed-build.js'
import { diagnostic, NOWHERE } from '../compiler/diagnostics/diagnostic.js'
import { FormulaError } from '../compiler/diagnostics/report.js'
import { mayHoldDirective } from '../compiler/directives.js'
import { PRESET_PATH } from '../compiler/presets/imports.js'
import { PRESETS } from '../compiler/presets/index.js'
import { SCRIPT } from '../compiler/syntax/dialect.js'
import { unplaced, type Host, type Outcome } from './host.js'
import { splitId } from './ids.js'
import { MARK } from './marks.js'
import { isNews } from './settings.js'

const COMMONJS = /\bmodule\.exports\b|^\s*exports\./m

/**
 * One build under `optimize: 'types'`. Types tell which preset imports the project's own files no
 * longer need, but a bundle may hold other marked modules that do. If such a module comes first,
 * the preset's import is kept. If it comes after that import was dropped, it gets one of its own.
 */
export class TypedBuild {
  readonly #needed = new Set<string>()
  readonly #dropped = new Set<string>()
  #source: Promise<TypeSource> | undefined

  constructor(readonly host: Host) {}

  async transform(code: string, id: string): Promise<Outcome> {
    const { host } = this
    const { path } = splitId(id)
    const mayMatter = code.includes(PRESET_PATH) || mayHoldDirective(code)
    if (!mayMatter || host.verdictOn(id) !== 'compile') return host.transform(code, id)

    const isOwnScript = SCRIPT.test(path) && !/[/\\]node_modules[/\\]/.test(path)
    const types = isOwnScript ? await this.#types() : undefined
    const found = (await types?.resolve(path, code)) ?? 'unlisted'
    const typed = typeof found === 'string' ? undefined : found
    const droppedImports = typed?.droppedImports.filter((name) => !this.#needed.has(name)) ?? []
    const outcome = host.transform(code, id, { typed: typed && { ...typed, droppedImports } })
    outcome.sources = types?.sources
    if (found === 'changed' && outcome.result && isNews(host.settings, 'types-unused')) {
      outcome.warnings.push(unplaced(diagnostic('types-unused', NOWHERE, { file: path })))
    }

    const dispatches = path.endsWith('.astro')
      ? MARK.test(code)
      : /\b_op/.test(outcome.result?.code ?? '')
    const needs = typed?.needs ?? (dispatches ? [...PRESETS.keys()] : [])
    const lost = needs.filter(
      (name) => this.#dropped.has(name) && !code.includes(PRESET_PATH + name),
    )
    for (const name of needs) this.#needed.add(name)
    for (const name of droppedImports) this.#dropped.add(name)
    if (lost.length === 0) return outcome
    if (!SCRIPT.test(path) || COMMONJS.test(code)) {
      throw new FormulaError(
        diagnostic('preset-dropped', NOWHERE, { file: path, preset: lost[0]! }),
      )
    }
    // The imports go at the end, where they move no line. A bundler hoists them anyway.
    const imports = lost.map((name) => `\nimport '${PRESET_PATH}${name}';`).join('')
    return { ...outcome, result: { ...outcome.result!, code: outcome.result!.code + imports } }
  }

  #types(): Promise<TypeSource> {
    const { root, options } = this.host.settings
    const load = () => import('../../typescript-plugin/typed-build.js')
    return (this.#source ??= load().then((it) => new it.TypeSource(root, options)))
  }
}
