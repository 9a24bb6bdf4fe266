import MagicString from 'magic-string'
import { diagnostic, type Diagnostic, type Span } from '../diagnostics/diagnostic.js'
import { FormulaError, toReports } from '../diagnostics/report.js'
import { mayHoldDirective } from '../directives.js'
import type { ResolvedOptions } from '../options.js'
import { readSource, unusedPrefix, type SourceFile } from '../source-file.js'
import type { Dialect } from '../syntax/parse.js'
import type { TransformResult } from '../transform.js'
import { assemble } from './assemble.js'
import type { Blocks, Framework, ScriptBlock } from './blocks.js'
import { Calls } from './calls.js'
import { coversTemplate } from './coverage.js'
import { scanMarkup } from './markup.js'
import { directiveMentions, directivesInMarkup } from './mentions.js'
import { compileCalls, compileScript, dialectOfBlock, inPlace } from './script.js'
import type { CompiledScript, Component } from './script.js'
import { announceInScript } from './svelte-members.js'
import { readSvelte, type SvelteParser } from './svelte.js'
import { lowerTemplate } from './template.js'
import { addOptions, OPTIONS_QUALIFIER, withOwnComponent } from './vue-options.js'
import { readVue, type VueParser } from './vue.js'

/** What a host knows of a component's surroundings. */
export interface Surroundings {
  /** The framework's own parser, from the user's project. */
  parser?: VueParser | SvelteParser
  /**
   * Whether hot reloading may replace the template while the script keeps running. It changes no
   * result.
   */
  hot?: boolean
}

const LANGUAGES = new Map<string, Dialect['language']>([
  ['js', 'jsx'],
  ['jsx', 'jsx'],
  ['javascript', 'jsx'],
  ['ts', 'ts'],
  ['typescript', 'ts'],
  ['tsx', 'tsx'],
])

const PARSERS = { vue: 'Vue 3.4', svelte: 'Svelte 5' }

/** Compiles a Vue or Svelte file. A directive covers its own block and, if asked, the template. */
export function compileComponent(
  code: string,
  id: string,
  framework: Framework,
  options: ResolvedOptions,
  { parser, hot = false }: Surroundings = {},
): TransformResult | null {
  if (!mayHoldDirective(code)) return null
  const component = { code, id, options }
  const { scripts: blocks, prose, template } = readBlocks(code, framework, parser)
  const lang = blocks.map(({ attributes }) => attributes.get('lang')).find(Boolean)
  const sources = new Map(blocks.map((block) => [block, readScript(component, block, lang)]))
  const usesOptions =
    framework === 'vue' && !blocks.some(({ attributes }) => attributes.has('setup'))
  const calls = new Calls(
    unusedPrefix(code, '_opt_'),
    usesOptions ? OPTIONS_QUALIFIER : '',
    options,
  )

  const compiled = new Map<ScriptBlock, CompiledScript>()
  const otherCode = () => code + [...compiled.values()].map(({ output }) => output.original).join()
  for (const [block, file] of sources) {
    const input =
      framework === 'svelte' ? announceInScript(file, calls) : new MagicString(file.code)
    const script = compileScript(component, block, input, file.dialect, otherCode())
    if (script) compiled.set(block, script)
  }

  const markup = new MagicString(code)
  const elsewhere: Span[] = [...blocks, ...prose]
  const diagnostics: Diagnostic[] = []
  const [optionsScript] = usesOptions ? compiled.values() : []
  if (coversTemplate([...sources.values()], options)) {
    const reach = optionsScript ? withOwnComponent(template, optionsScript) : template
    if ('obstacle' in reach) {
      const start = reach.at ?? mentionIn(code, [...compiled.keys()][0]!)!.start
      diagnostics.push(
        diagnostic('template-native', { start, end: start }, { cause: reach.obstacle }),
      )
    } else {
      // Emit every function. Vue keeps a component's state across a template edit only if its
      // script is unchanged.
      if (hot && framework === 'vue') calls.useAll()
      lowerTemplate(component, reach, markup, { framework, options, calls })
      elsewhere.push(...reach.slots)
    }
  } else {
    for (const [block, { statements }] of compiled) {
      const isEmpty = statements.every(({ type }) => type === 'EmptyStatement')
      if (isEmpty) diagnostics.push(diagnostic('directive-alone', mentionIn(code, block)!, {}))
    }
  }

  let support = ''
  if (calls.names.length > 0) {
    const declared = [...sources.values()].flatMap(({ scopes }) => [...scopes.root.bindings.keys()])
    support = compileCalls(component, calls, declared, otherCode())
    if (optionsScript) support += ` ${addOptions(optionsScript, calls.names)}`
  }

  diagnostics.push(...directivesInMarkup(code, elsewhere))
  const warnings = [...compiled.values()].flatMap((script) => script.warnings)
  warnings.push(...toReports(diagnostics, code, id))
  if (compiled.size === 0 && warnings.length === 0) return null
  return {
    ...assemble(component, { framework, markup, blocks, compiled, support, lang }),
    warnings,
  }
}

function readBlocks(code: string, framework: Framework, parser: Surroundings['parser']): Blocks {
  if (!parser) {
    const obstacle = `${PARSERS[framework]} or later is not installed in its project`
    return { ...scanMarkup(code, framework), template: { obstacle } }
  }
  return framework === 'vue'
    ? readVue(code, parser as VueParser)
    : readSvelte(code, parser as SvelteParser)
}

/** A block in an unknown language is a mistake only if it is marked. */
function readScript(component: Component, block: ScriptBlock, sharedLang = 'js'): SourceFile {
  const lang = block.attributes.get('lang') || sharedLang
  const language = LANGUAGES.get(lang)
  const mention = mentionIn(component.code, block)
  if (!language && mention) {
    const error = diagnostic('script-language', mention, { language: JSON.stringify(lang) })
    throw new FormulaError(error, component)
  }
  return readSource(
    language ? inPlace(component.code, block) : '',
    dialectOfBlock(language ?? 'ts'),
  )
}

function mentionIn(code: string, { start, end }: ScriptBlock): Span | undefined {
  const [offset] = directiveMentions(code.slice(start, end))
  return offset === undefined ? undefined : { start: start + offset, end: start + offset }
}
