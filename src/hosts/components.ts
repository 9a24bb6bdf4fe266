import { createRequire } from 'node:module'
import { resolve } from 'node:path'
import type { Framework } from '../compiler/components/blocks.js'
import { compileComponent, type Surroundings } from '../compiler/components/compile.js'
import { coversTemplate } from '../compiler/components/coverage.js'
import { diagnostic } from '../compiler/diagnostics/diagnostic.js'
import { toReports } from '../compiler/diagnostics/report.js'
import type { ResolvedOptions } from '../compiler/options.js'
import { readSource } from '../compiler/source-file.js'
import { dialectOf } from '../compiler/syntax/parse.js'
import { compile, type TransformResult } from '../compiler/transform.js'
import { isInRange } from '../project/versions.js'
import { splitId } from './ids.js'

const PARSERS = {
  vue: { entry: 'vue/compiler-sfc', range: '>=3.4' },
  svelte: { entry: 'svelte/compiler', range: '>=5' },
}

/**
 * Compiles a module that is a component or belongs to one. Gives `undefined` for an ordinary
 * script, which includes one that a host has cut out of a component.
 */
export function compileComponentModule(
  code: string,
  id: string,
  options: ResolvedOptions,
  hot = false,
): TransformResult | null | undefined {
  const { path, query } = splitId(id)
  if (/[?&]vue&type=script\b.*&(?:src|external)\b/.test(query)) {
    return compileExternalScript(code, id, options)
  }
  // The Astro integration compiles what Astro has made of the file.
  if (path.endsWith('.astro')) return /[?&]type=script\b/.test(query) ? undefined : null
  const framework = path.endsWith('.vue') ? 'vue' : path.endsWith('.svelte') ? 'svelte' : undefined
  if (!framework) return undefined

  // Depending on the host and the order of plugins, an id may bring the whole component or one
  // block of it.
  const isWhole = code.trimStart().startsWith('<') || /^[ \t]*<script\b/m.test(code)
  const isForTemplate = /[?&]type=template\b/.test(query)
  if (!isWhole && isForTemplate) return null
  if (!isWhole && (/[?&]type=script\b/.test(query) || /^export default\b/m.test(code))) {
    return undefined
  }
  const parser = findParser(framework, path)
  const result = compileComponent(code, path, framework, options, { parser, hot })
  // vue-loader passes the same text twice, and the warnings were given the first time.
  return result && isForTemplate ? { ...result, warnings: [] } : result
}

/** The parser that the component's own project has, if it is one whose tree we know. */
function findParser(framework: Framework, path: string): Surroundings['parser'] {
  const { entry, range } = PARSERS[framework]
  // A component outside the project, reached by an alias, is still compiled by the project's tools.
  for (const from of [path, 'package.json']) {
    const require = createRequire(resolve(from))
    let file
    try {
      file = require.resolve(entry)
    } catch {
      continue
    }
    const parser = require(file)
    return isInRange(parser.version ?? parser.VERSION, range) ? parser : undefined
  }
}

/**
 * Compiles a `<script src>`. It warns that the template stays native, since the component's own
 * text has no directive.
 */
function compileExternalScript(code: string, id: string, options: ResolvedOptions) {
  const { path } = splitId(id)
  const result = compile(code, path, dialectOf(id), options)
  if (!result || !options.templates) return result
  const file = readSource(code, dialectOf(id))
  if (!coversTemplate([file], options)) return result
  const cause = 'the script is in another file'
  const warning = diagnostic('template-native', file.directives.statements[0]!, { cause })
  return { ...result, warnings: [...result.warnings, ...toReports([warning], code, path)] }
}
