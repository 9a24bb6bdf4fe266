import { execFileSync } from 'node:child_process'
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { transformSync } from 'esbuild'
import { onTestFinished } from 'vitest'
import { transform } from '../../src/compiler/transform.js'

export const ROOT = fileURLToPath(new URL('../..', import.meta.url))
export const MARK = "'use operator overloading';"

/** Compiles a file and strips its types and JSX, as a bundler would. */
export function toJavaScript(code, id, options?) {
  const compiled = transform(code, id, options)?.code ?? code
  if (!/\.([cm]?tsx?|jsx)$/.test(id)) return compiled
  const loader = id.endsWith('x') ? 'tsx' : 'ts'
  return transformSync(compiled, { loader, target: 'es2022', jsxFactory: 'h' }).code
}

/** Runs marked code as the body of a function, with `scope` as its variables. */
export function evaluate(body, { id = 'input.js', options = {}, scope = {} } = {}) {
  const code = toJavaScript(MARK + body, id, options)
  return new Function(...Object.keys(scope), code)(...Object.values(scope))
}

/** Writes files to a folder that lasts for one test, and from which the built package resolves. */
export function project(files) {
  mkdirSync(join(ROOT, '.tmp'), { recursive: true })
  const folder = mkdtempSync(join(ROOT, '.tmp/test-'))
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }))
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true })
    writeFileSync(join(folder, name), text)
  }
  return folder
}

/** What a Node process prints. */
export function node(...args) {
  return execFileSync(process.execPath, args, { encoding: 'utf8', stdio: 'pipe' }).trim()
}
