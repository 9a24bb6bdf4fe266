import { createRequire } from 'node:module'
import type { Message } from './api.js'
import { review } from './processor.js'
import { rules } from './rules.js'

// These types are loose, so that they fit those of each version of ESLint.
export interface Processor {
  meta?: { name?: string; version?: string }
  supportsAutofix?: boolean
  preprocess?(text: string, filename: string): any[]
  postprocess?(messages: any[][], filename: string): any[]
}

export interface Config {
  name: string
  ignores: string[]
  plugins: { formula: Plugin }
  processor?: Processor
  rules: Record<string, 'error' | 'warn'>
}

export interface Plugin {
  meta: { name: string; namespace: string; version: string }
  rules: Record<string, any>
  configs: { recommended: Config; components: Config }
  /** A file has one processor. This makes one that does the work of `other` and then ours. */
  processorWith(other: Processor): Processor
}

const { name, version } = createRequire(import.meta.url)('unplugin-formula/package.json')

/**
 * Combines another ESLint processor with this package's, since a file can have only one.
 *
 * @example
 * // eslint.config.ts
 * import formula, { type Processor } from 'unplugin-formula/eslint'
 *
 * declare const graphql: Processor
 *
 * export default [
 *   formula.configs.recommended,
 *   { files: ['src/queries.ts'], processor: formula.processorWith(graphql) },
 * ]
 */
export function processorWith(other: Processor): Processor {
  return {
    meta: { name: [name, other.meta?.name].filter(Boolean).join(' with '), version },
    supportsAutofix: other.supportsAutofix,
    preprocess: (text, filename) => other.preprocess?.(text, filename) ?? [text],
    postprocess: (lists: Message[][], filename) =>
      review(other.postprocess?.(lists, filename) ?? lists.flat(), filename),
  }
}

const plugin: Plugin = {
  meta: { name, namespace: 'formula', version },
  rules,
  get configs() {
    return configs
  },
  processorWith,
}

// Named too, for a config that uses `require`.
export const configs: Plugin['configs'] = {
  recommended: {
    name: `${name}/recommended`,
    // `ignores` is used because `files` would add files to those that the project lints.
    ignores: ['**/*', '!**/*.{js,jsx,mjs,cjs,ts,tsx,mts,cts}'],
    plugins: { formula: plugin },
    processor: processorWith({ supportsAutofix: true }),
    rules: Object.fromEntries(
      Object.keys(rules)
        .filter((rule) => rule !== 'prefer-operators')
        .map((rule) => [`formula/${rule}`, rule.endsWith('-warnings') ? 'warn' : 'error']),
    ),
  },
  // This config has no processor, because ours would replace that of the framework's plugin.
  components: {
    name: `${name}/components`,
    ignores: ['**/*', '!**/*.{vue,svelte}'],
    plugins: { formula: plugin },
    rules: { 'formula/overloads': 'error' },
  },
}

export default plugin
