import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { build } from 'esbuild'
import { expect } from 'vitest'
import { formula as cli, projectOn } from '../native/support.js'
import { runs } from '../support/property.js'
import { node } from '../support/run.js'
import { tsconfig } from '../types/workspace.js'
import { programsOf } from './programs.js'

// The built plugin, which finds the prelude by the package's name.
const formula = createRequire(import.meta.url)('unplugin-formula/esbuild')

export const typedProject = (files, { version = '6', compilerOptions = {}, options = {} } = {}) =>
  projectOn(version, {
    'tsconfig.json': tsconfig(
      { rootDir: 'src', outDir: 'out', lib: ['es2022', 'dom'], ...compilerOptions },
      { include: ['src'] },
    ),
    'formula.config.json': JSON.stringify({ optimize: 'types', strict: 'always', ...options }),
    ...files,
  })

/** Bundles a project's own files with esbuild. Gives the code, and a function that runs it. */
export async function bundled(folder, options = {}, entry = 'src/main.ts') {
  const outfile = join(folder, `${options.optimize ?? 'types'}.js`)
  await build({
    absWorkingDir: folder,
    entryPoints: [entry],
    outfile,
    bundle: true,
    packages: 'external',
    format: 'esm',
    logLevel: 'silent',
    plugins: [formula(options)],
  })
  return { code: readFileSync(outfile, 'utf8'), run: () => node(outfile) }
}

/** The operators of a file that are left to dispatch, each as its line and its reason. */
export function dispatches(folder, file = 'src/main.ts') {
  const { status, stderr } = cli(folder, 'show', file)
  expect(status, stderr).toBe(0)
  return [...stderr.matchAll(/:(\d+):\d+: dispatched at run time: (.*)\./g)].map(
    ([, line, reason]) => `${line}: ${reason}`,
  )
}

/** Random programs do the same, to the bit and in the same order, typed and dispatched. */
export async function expectAgreement(domain, count, { version = '6', isVague = false } = {}) {
  const source = await programsOf(domain, runs(count), isVague)
  const folder = await typedProject(
    { 'src/main.ts': source },
    { version, compilerOptions: { lib: domain.lib ?? ['es2022'] }, options: { equality: 'both' } },
  )
  const typed = await bundled(folder)
  const dispatched = await bundled(folder, { optimize: 'speed' })
  const [seen, expected] = [typed, dispatched].map(({ run }) => run().split('\n'))
  const programs = source.split('function () {').slice(1)
  expect(seen).toHaveLength(programs.length)
  for (const [index, text] of programs.entries()) expect(seen[index], text).toBe(expected[index])
  if (isVague) return
  if (typed.code.includes('"defer"')) expect(dispatches(folder)).toEqual([])
  expect(typed.code.includes('unplugin-formula/presets')).toBe(!!domain.keepsPreset)
}
