import Module, { registerHooks } from 'node:module'
import { isMainThread } from 'node:worker_threads'
import { mayHoldDirective } from '../../compiler/directives.js'
import type { Options } from '../../compiler/options.js'
import { createHooks } from './hooks.js'
import { Loader } from './loader.js'
import { hasTsx } from './runtime.js'

interface CommonJsModule {
  _compile(code: string, path: string, format?: string): unknown
}

/** Has this thread compile what it loads, by the configs around `script` and then `overrides`. */
export function install(script: string, overrides: Options = {}): void {
  const loader = new Loader({ script, overrides, hasTsx: hasTsx() })
  if (isMainThread) loader.printConfigWarnings()

  process.setSourceMapsEnabled(true)
  registerHooks(createHooks(loader))
  interceptRequireExtensions(loader)
}

/**
 * A handler in `require.extensions`, such as tsx's, reads its file from disk and bypasses Node's
 * `load` hooks. Without this wrapper, such a file would run with native operators.
 */
function interceptRequireExtensions(loader: Loader): void {
  const prototype = Module.prototype as unknown as CommonJsModule
  const { _compile: evaluate } = prototype
  prototype._compile = function (code, path, format) {
    // tsx wraps the file in a function and rewrites the imports by which graphs are recognised, so
    // its output is discarded.
    if (loader.setup.hasTsx && format !== 'module' && mayHoldDirective(code)) {
      return evaluate.call(this, loader.compileAfresh(path) ?? code, path, 'commonjs')
    }
    return evaluate.call(this, loader.compileMarked(code, path), path, format)
  }
}
