import { spawnSync } from 'node:child_process'
import { join } from 'node:path'
import { expect } from 'vitest'
import { project, ROOT } from '../support/run.js'

export const CLI = join(ROOT, 'dist/cli.js')
export const GRAPH = `'use computation graph'
import { createAsyncGraph, createGraph } from 'unplugin-formula/graph'
`

/** Writes files to a folder, and gives the function that runs `formula` there. */
export function formulaIn(files, env = {}) {
  const cwd = project(files)
  const formula = (...args) => {
    const options = { cwd, env: { ...process.env, COLUMNS: '', ...env }, maxBuffer: Infinity }
    const { status, stdout, stderr } = spawnSync(process.execPath, [CLI, ...args], options)
    return { status, stdout: String(stdout), stderr: String(stderr) }
  }
  return Object.assign(formula, { cwd })
}

export function expectOneLine(result, status, text) {
  expect(result).toEqual({ status, stdout: '', stderr: expect.stringMatching(/^.+\n$/) })
  expect(result.stderr).toContain(text)
}
