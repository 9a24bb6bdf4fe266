import type { Span } from '../diagnostics/diagnostic.js'

export type Framework = 'vue' | 'svelte'

/** The span is that of the text between the tags. */
export interface ScriptBlock extends Span {
  attributes: Map<string, string>
}

/** An interpolation or an attribute's value that holds JavaScript. */
export interface Slot extends Span {
  /** What the framework reads there: the source, with character references decoded. */
  text: string
  /** Where the JavaScript is in `text`. `v-for` has several parts, with words between them. */
  parts: (Span & { kind: 'expression' | 'condition' | 'handler' | 'parameters' })[]
  isUnquoted?: boolean
}

export type Template =
  | { slots: Slot[]; isTypeScript: boolean }
  /** Why the template cannot be read, worded to follow "because", and the offset to report. */
  | { obstacle: string; at?: number }

export interface Markup {
  /** The component's own scripts. One inside an element is markup, and goes to the page as it is. */
  scripts: ScriptBlock[]
  /** Comments, styles and custom blocks. */
  prose: Span[]
}

export interface Blocks extends Markup {
  template: Template
}

/** The obstacle for a `<template>` whose content is in another file or language, if this is one. */
export function foreignTemplate(attributes: Map<string, string>, at: number): Template | undefined {
  if (attributes.has('src')) return { obstacle: 'the template is in another file', at }
  const lang = attributes.get('lang') || 'html'
  if (lang !== 'html') return { obstacle: `the template is in ${JSON.stringify(lang)}`, at }
}

export function blank(text: string): string {
  return text.replace(/[^\r\n\u2028\u2029\uFEFF]/g, ' ')
}
