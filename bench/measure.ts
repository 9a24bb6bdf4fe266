import { execFileSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { basename, join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { build, transformSync, type PluginBuild } from 'esbuild'
import { transform, type Options } from 'unplugin-formula/api'
import { sampleInBrowser } from './browser.ts'
import type { Timing } from './row.ts'

export const settings = { check: false, engine: process.execPath }

export const programPath = (name: string) => join(import.meta.dirname, 'programs', name)

/** Times a module's `run()`, which may be async and gives its result, in a process of its own. */
export function timeModule(file: string, duration = 700) {
  return () => sample(file, settings.check ? 0 : duration)
}

/** Times the first call of a module's `run()`, in which the engine has yet to optimise it. */
export const timeFirstCall = (file: string) => () => {
  const { first, result } = sample(file, -1)
  return { value: first, result }
}

function sample(file: string, duration: number): Timing {
  if (/chrom/i.test(basename(settings.engine)))
    return sampleInBrowser(settings.engine, file, duration)
  const sampler = join(import.meta.dirname, 'sample.ts')
  return JSON.parse(
    execFileSync(settings.engine, [sampler, file, `${duration}`], { encoding: 'utf8' }),
  )
}

/** The size of a module, minified and gzipped. */
export function sizeOf(file: string) {
  const { code } = transformSync(readFileSync(file, 'utf8'), { minify: true, format: 'esm' })
  return () => ({ value: gzipSync(code).length })
}

interface BundleOptions {
  compile?: boolean
  mark?: RegExp
  options?: Options
}

/**
 * Bundles `entry` into `outfile`. With `compile`, marked files go through the compiler, and so do
 * the files whose path matches `mark`, as if they were marked.
 */
export async function bundle(
  entry: string,
  outfile: string,
  { compile, mark, options }: BundleOptions = {},
) {
  const setup = ({ onLoad }: PluginBuild) =>
    onLoad({ filter: /\.m?[jt]s$/ }, ({ path }) => {
      const directive = mark?.test(path) ? "'use operator overloading';" : ''
      const result = transform(directive + readFileSync(path, 'utf8'), path, options)
      return result && { contents: result.code, loader: path.endsWith('ts') ? 'ts' : 'js' }
    })
  const plugins = compile ? [{ name: 'compile', setup }] : []
  await build({
    entryPoints: [entry],
    outfile,
    plugins,
    bundle: true,
    format: 'esm',
    platform: 'node',
    mainFields: ['module', 'main'],
    logLevel: 'error',
  })
  return outfile
}
