import { createRequire } from 'node:module'
import { dirname } from 'node:path'
import { pathToFileURL } from 'node:url'
import { walk } from '../../compiler/syntax/ast.js'
import { dialectOf, parse } from '../../compiler/syntax/parse.js'
import { withInlineMap } from '../maps.js'
import type { Format } from './files.js'
import { inlineNameHelper } from './names.js'
import type { CompilerOptions } from './strip.js'

/**
 * Compiles TypeScript and JSX that Node cannot strip, or converts the module format, with esbuild.
 * An inline source map in `code` is chained into the output's.
 */
export function transpile(code: string, path: string, format: Format, options: CompilerOptions) {
  const output = loadEsbuild(path).transformSync(withoutCallsInTypes(code, path), {
    loader: path.endsWith('tsx') ? 'tsx' : path.endsWith('ts') ? 'ts' : 'jsx',
    format: format === 'module' ? 'esm' : 'cjs',
    platform: 'node',
    // A Node target would refuse syntax that is newer than esbuild's compatibility table.
    target: 'esnext',
    supported: { decorators: false },
    keepNames: true,
    sourcefile: pathToFileURL(path).href,
    sourcemap: true,
    define: format === 'module' ? {} : importMeta(path),
    tsconfigRaw: { compilerOptions: { ...options, ...runnableJsx(options) } as object },
  })
  return withInlineMap(inlineNameHelper(output.code, JSON.parse(output.map)))
}

/**
 * The project's own esbuild, or else the WebAssembly one that `scripts/esbuild.ts` puts in dist/.
 * The native one starts sooner, but as our dependency its install script would need approval.
 */
function loadEsbuild(path: string): typeof import('esbuild') {
  try {
    return createRequire(path)('esbuild')
  } catch {
    return createRequire(import.meta.url)('./esbuild/lib/main.js')
  }
}

/**
 * esbuild cannot parse a call as a key in a type, such as `interface V { [Symbol.for('+')](): V }`.
 * Each becomes `[_]`, padded with spaces so that no position moves.
 */
function withoutCallsInTypes(code: string, path: string): string {
  if (!/\)\s*\]\s*[(<:?]/.test(code)) return code
  let result = code
  walk(parse(code, dialectOf(path)).program, {
    enter(node) {
      if (node.type !== 'TSMethodSignature' && node.type !== 'TSPropertySignature') return
      const { type, start, end } = node.key
      if (type !== 'CallExpression') return
      const blank = code.slice(start + 1, end).replace(/./g, ' ')
      result = `${result.slice(0, start)}_${blank}${result.slice(end)}`
    },
  })
  return result
}

function importMeta(path: string): Record<string, string> {
  return {
    'import.meta.url': JSON.stringify(pathToFileURL(path).href),
    'import.meta.filename': JSON.stringify(path),
    'import.meta.dirname': JSON.stringify(dirname(path)),
  }
}

/** A project that leaves JSX to its bundler still needs it compiled here. */
function runnableJsx({ jsx, jsxFactory }: CompilerOptions) {
  if (jsx && /^react(?:-jsx(?:dev)?)?$/.test(jsx)) return {}
  return { jsx: jsxFactory ? 'react' : 'react-jsx' }
}
