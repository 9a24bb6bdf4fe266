// This module imports the compiler eagerly, and its hook is synchronous: at run time the hook also
// serves `require`, and a lazy import of ours would pass through it.
import { readFile, writeFile } from 'node:fs/promises'
import { dirname, relative } from 'node:path'
import type { Options } from '../../compiler/options.js'
import type { SourceMap } from '../../compiler/source-map.js'
import { createHost, print } from '../host.js'
import { splitInlineMap, traceThrough, withInlineMap } from '../maps.js'
import { withOwnMap } from '../own-map.js'
import { readIfAny } from '../package-files.js'
import { readSettings } from '../settings.js'
import { loaderOf, SCRIPT_LOADER } from './esbuild.js'

export interface BunBuild {
  config?: {
    loader?: Record<string, string>
    root?: string
    outdir?: string
    sourcemap?: string | boolean
  }
  onLoad(
    where: { filter: RegExp; namespace: string },
    load: (file: { path: string; loader?: string }) => object | undefined,
  ): void
  onEnd?(end: (result: { outputs: { path: string; kind: string }[] }) => Promise<void>): void
}

export function setUpBun(build: BunBuild, given: Options | undefined): void {
  const host = createHost(readSettings(given, build.config?.root))
  const mapsByOutput = new Map<string, SourceMap>()
  build.onLoad({ filter: /./, namespace: 'file' }, (file) => {
    const { path } = file
    const usual = loaderOf(path, host.settings.options, build.config?.loader)
    // Bun reports the loader `file` for an unknown extension, although a later plugin may load that
    // file.
    const loader = usual || file.loader !== 'file' ? (file.loader ?? usual) : undefined
    if (loader && !SCRIPT_LOADER.test(loader)) return
    const code = readIfAny(path) ?? ''
    const { result, warnings } = loader
      ? host.transform(code, path)
      : { result: null, warnings: host.passOver(code, path) }
    print(warnings)
    if (!result) return
    const output = withOwnMap(result, path, (source) => relative(dirname(path), source))
    if (build.config) mapsByOutput.set(output.code, output.map)
    return { contents: output.code, loader }
  })

  // Bun takes no source map from a plugin, so its maps end at our output. Chain ours onto them
  // afterwards.
  if (!build.config?.outdir || !build.config.sourcemap) return
  build.onEnd?.(async ({ outputs }) => {
    for (const { path, kind } of mapsByOutput.size > 0 ? outputs : []) {
      if (kind === 'asset') continue
      const text = await readFile(path, 'utf8')
      const { code, map } = kind === 'sourcemap' ? { code: '', map: text } : splitInlineMap(text)
      if (!map) continue
      const traced = traceThrough(map, mapsByOutput)
      const output = code ? withInlineMap({ code, map: traced }) : JSON.stringify(traced)
      await writeFile(path, output)
    }
  })
}
