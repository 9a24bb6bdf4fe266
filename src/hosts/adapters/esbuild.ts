import { dirname, extname, relative, sep } from 'node:path'
import type { Loader, OnLoadArgs, PartialMessage, PluginBuild } from 'esbuild'
import { FormulaError, type Report } from '../../compiler/diagnostics/report.js'
import type { ResolvedOptions } from '../../compiler/options.js'
import { LINE_BREAK } from '../../compiler/syntax/lines.js'
import type { Warning } from '../host.js'
import { DATA_FILE, MARK } from '../marks.js'
import { readIfAny } from '../package-files.js'
import { NAME, type Core, type CoreAt } from './core.js'

export const SCRIPT_LOADER = /^[jt]sx?$/

/** The loader that esbuild or Bun would use, or none where that is up to another plugin. */
export function loaderOf(path: string, { include }: ResolvedOptions, configured = {}) {
  const [, chosen] =
    Object.entries<Loader>(configured)
      .filter(([extension]) => path.endsWith(extension))
      .sort(([a], [b]) => b.length - a.length)[0] ?? []
  const extension = extname(path).replace(/^\.[cm]?/, '')
  if (chosen || SCRIPT_LOADER.test(extension)) return chosen ?? (extension as Loader)
  if (DATA_FILE.test(path)) return 'file'
  return include && !/^(?:vue|svelte|astro)$/.test(extension) ? 'js' : undefined
}

export function esbuildPlugin(coreAt: CoreAt) {
  return { name: NAME, setup: (build: PluginBuild) => setUp(build, coreAt) }
}

/** Only one plugin can load a file, so unmarked ones are left to the others. */
function setUp(build: PluginBuild, coreAt: CoreAt): void {
  let core: Core
  // Warnings about files that we do not load. They wait for `onEnd`, because any result from
  // `onLoad` keeps other plugins from loading the file.
  const deferred: PartialMessage[] = []
  const watched = new Set<string>()
  const isUnwatched = (path: string) => !watched.has(path) && watched.add(path)
  let runsOnce = !mayRebuild()
  build.onStart(() => {
    core = coreAt(build.initialOptions.absWorkingDir, runsOnce)
    runsOnce = false
  })
  build.onEnd(async () => {
    const warnings = deferred.splice(0)
    // esbuild has printed its log before `onEnd`, so we print these warnings ourselves.
    if (warnings.length > 0 && !/silent|error/.test(build.initialOptions.logLevel ?? '')) {
      const color = build.initialOptions.color ?? process.stderr.isTTY
      const texts = await build.esbuild.formatMessages(warnings, { kind: 'warning', color })
      console.warn(texts.join(''))
    }
    return { warnings }
  })

  build.onLoad({ filter: /./, namespace: 'file' }, async (file) => {
    const { path, suffix, with: attributes } = file
    const loader = loaderOf(path, core.settings.options, build.initialOptions.loader)
    if ((loader && !SCRIPT_LOADER.test(loader)) || attributes?.type) return
    const code = readIfAny(path) ?? ''
    const messages = (warnings: Warning[]) => warnings.map((found) => toMessage(found, code))
    if (!loader) {
      if (!MARK.test(code)) return
      return void deferred.push(...messages((await core.host()).passOver(code, path + suffix)))
    }
    try {
      const { contents, warnings, sources = [] } = await compile(core, build, file, code)
      if (contents === undefined) return void deferred.push(...messages(warnings))
      const { optionsFile } = core.settings
      // If this turns out to be a watch, a change in any file that gave types must invalidate this
      // output.
      const watchFiles = [path, optionsFile ?? [], ...[...sources].filter(isUnwatched)].flat()
      return { contents, loader, warnings: messages(warnings), watchFiles }
    } catch (error) {
      if (!(error instanceof FormulaError)) throw error
      return { errors: messages([error]), watchFiles: [path] }
    }
  })
}

/**
 * Whether esbuild may rebuild. It does not tell a plugin whether `build` or `context` was called,
 * but the stack does, unless an earlier plugin was async. tsup watches by calling `build` again, so
 * `--watch` counts too.
 */
function mayRebuild(): boolean {
  const limit = Error.stackTraceLimit
  Error.stackTraceLimit = 30
  const { stack = '' } = new Error()
  Error.stackTraceLimit = limit
  const isContext = /at (?:\S+\.)?context \(.*esbuild/.test(stack)
  return isContext || process.argv.some((flag) => /^--watch(?:$|=)/.test(flag))
}

async function compile(core: Core, build: PluginBuild, { path, suffix }: OnLoadArgs, code: string) {
  const { result, warnings, sources } = await core.transform(code, path + suffix)
  if (!result) return { warnings }
  if (build.initialOptions.define?.TSUP_FORMAT) {
    const { tsupDeclares, warnOfDeclarations } = await import('../declarations.js')
    const tool = tsupDeclares(core.settings.root) ? 'tsup' : undefined
    warnings.push(...warnOfDeclarations(core.settings, path, tool))
  }
  const { withInlineMap } = await import('../maps.js')
  const { withOwnMap } = await import('../own-map.js')
  // In a source map, each source is a URL relative to the file.
  const asUrl = (source: string) =>
    relative(dirname(path), source).split(sep).map(encodeURIComponent).join('/')
  return { contents: withInlineMap(withOwnMap(result, path, asUrl)), warnings, sources }
}

function toMessage(warning: Warning, source: string): PartialMessage {
  if (!warning.loc) return { text: warning.message }
  const { code, reason, remedy, id, loc } = warning as Report
  const lineText = source.replace(/^\uFEFF/, '').split(LINE_BREAK)[loc.line - 1] ?? ''
  const column = Buffer.byteLength(lineText.slice(0, loc.column))
  return {
    text: `${reason} ${remedy} [${code}]`,
    location: { file: id, line: loc.line, column, lineText },
  }
}
