import type { Span } from '../diagnostics/diagnostic.js'
import { dialectOf, type Dialect } from '../syntax/dialect.js'
import { scanAstro } from './astro-source.js'
import type { Framework } from './blocks.js'
import { scanMarkup } from './markup.js'
import { dialectOfBlock, inPlace } from './script.js'

export interface Script extends Span {
  /** The script with all ahead of it blanked, so that offsets in it are those of the file. */
  text: string
  dialect: Dialect
  /** Vue's `<script setup>`. */
  isSetup?: boolean
  /** Whether it runs once for all instances. The other script can then see its names. */
  isShared?: boolean
  /** A `<script>` of Astro, which is a module of its own. */
  isApart?: boolean
}

export interface Blocks {
  scripts: Script[]
  /** Comments, styles, and templates in another language. */
  prose: Span[]
}

/** Where a file holds code. For a file that is no component, that is all of it. */
export function scriptsOf(file: string, source: string): Script[] {
  const framework = /\.(vue|svelte|astro)$/.exec(file)?.[1] as Framework | 'astro' | undefined
  if (framework) return blocksOf(source, framework).scripts
  return [{ start: 0, end: source.length, text: source, dialect: dialectOf(file) }]
}

/** The blocks of a component, found without its framework's parser. */
export function blocksOf(source: string, framework: Framework | 'astro'): Blocks {
  const scriptAt = ({ start, end }: Span, language: Dialect['language']): Script => ({
    start,
    end,
    text: inPlace(source, { start, end }),
    dialect: dialectOfBlock(language),
  })
  if (framework === 'astro') {
    const { frontmatter, scripts, prose } = scanAstro(source)
    const apart = scripts.map((span) => ({ ...scriptAt(span, 'ts'), isApart: true }))
    return { scripts: frontmatter ? [frontmatter, ...apart] : apart, prose }
  }
  const markup = scanMarkup(source, framework)
  // One `lang` holds for all of a component's scripts.
  const lang = markup.scripts.map(({ attributes }) => attributes.get('lang')).find(Boolean) ?? ''
  const language = lang === 'tsx' ? lang : lang.startsWith('t') ? 'ts' : 'jsx'
  const scripts = markup.scripts.map((block) => {
    const { attributes } = block
    const isSetup = attributes.has('setup')
    const isModule = attributes.has('module') || attributes.get('context') === 'module'
    const isShared = framework === 'vue' ? !isSetup : isModule
    return { ...scriptAt(block, language), isSetup, isShared }
  })
  return { scripts, prose: markup.prose }
}
