// Type stripping by Node itself, which keeps every position and every name.
import * as nodeModule from 'node:module'
import { compileFunction } from 'node:vm'
import type { Node, Program } from 'oxc-parser'
import type { TsConfigJson } from 'get-tsconfig'
import { holds } from '../../compiler/syntax/ast.js'
import type { Script } from './imports.js'
import { isDeno } from './runtime.js'

export type CompilerOptions = TsConfigJson.CompilerOptions

/**
 * Returns `code` with its types replaced by whitespace, or `undefined` if `script` needs a
 * transpiler. `code` is the text of `script` after operators and graphs are compiled.
 */
export function stripTypes(code: string, script: Script, options: CompilerOptions) {
  if (isDeno || script.path.endsWith('x') || needsLowering(script.program, options)) return undefined
  // The function reports itself as experimental. Node strips a file without that warning.
  const { emitWarning } = process
  process.emitWarning = () => {}
  try {
    return nodeModule.stripTypeScriptTypes(code)
  } catch {
    // esbuild compiles the unsupported syntax, such as an enum, or reports the syntax error.
    return undefined
  } finally {
    process.emitWarning = emitWarning
  }
}

/** Whether `program` has syntax that Node's stripping accepts, but V8 rejects or `tsc` changes. */
function needsLowering(program: Program, options: CompilerOptions): boolean {
  const { target = 'esnext', useDefineForClassFields } = options
  const definesFields = useDefineForClassFields ?? !/^es(?:[356]|201\d|202[01])$/i.test(target)
  return holds(
    program,
    ({ type }: Node) =>
      type === 'Decorator' ||
      type === 'AccessorProperty' ||
      (type === 'PropertyDefinition' && !definesFields),
  )
}

/** Node's syntax detection: JavaScript is CommonJS if it compiles inside the module wrapper. */
export function isCommonJsSyntax(code: string): boolean {
  try {
    compileFunction(code, ['exports', 'require', 'module', '__filename', '__dirname'])
    return true
  } catch {
    return false
  }
}
