import { createRequire } from 'node:module'
import { join } from 'node:path'
import { transformSync } from 'esbuild'
import { expect } from 'vitest'
import { resolveOptions } from '../../src/compiler/options.js'
import { compileComponentModule } from '../../src/hosts/components.js'
import { ROOT } from '../support/run.js'

const require = createRequire(import.meta.url)

export const compile = (code, name, options = {}, hot = false) =>
  compileComponentModule(
    code,
    join(ROOT, name),
    resolveOptions({ templates: true, ...options }),
    hot,
  )

/** Runs a module whose import of 'scope' gives `scope`. */
function load(code, scope) {
  const module = { exports: {} }
  const { code: text } = transformSync(`'use strict';${code}`, {
    loader: 'ts',
    format: 'cjs',
    tsconfigRaw: '{}',
  })
  const from = (name) => (name === 'scope' ? scope : require(name))
  new Function('module', 'require', text)(module, from)
  return module.exports
}

const textOf = (html) => html.replace(/<!--.*?-->|<[^>]*>/g, '').trim()

/** Server rendering has no events, so this component fires its own as it is made. */
const VueRun = {
  emits: ['go'],
  setup: (_, { emit, slots }) => (emit('go', 5), () => slots.default?.()),
}
const SvelteRun = (_, { go }) => void go(5)

/** `inline` is how a production build compiles `<script setup>`. */
export async function renderVue(source, { scope = {}, options = {}, inline = false } = {}) {
  const sfc = require('vue/compiler-sfc')
  const result = compile(source, 'a.vue', options, !inline)
  expect(result.warnings).toEqual([])
  const { descriptor, errors: mistakes } = sfc.parse(result.code, { filename: `${inline}.vue` })
  expect(mistakes).toEqual([])
  const script = sfc.compileScript(descriptor, { id: 'a', inlineTemplate: inline })
  const component = load(script.content, scope).default
  if (!inline || !descriptor.scriptSetup) {
    const { code, errors } = sfc.compileTemplate({
      id: 'a',
      filename: 'a.vue',
      source: descriptor.template.content,
      compilerOptions: { bindingMetadata: script.bindings, expressionPlugins: ['typescript'] },
    })
    expect(errors).toEqual([])
    component.render = load(code, scope).render
  }
  const app = require('vue').createSSRApp(component).component('Run', VueRun)
  const problems = []
  app.config.warnHandler = (message) => problems.push(message)
  const errors = []
  app.config.errorHandler = (error) => errors.push(error)
  const html = await require('vue/server-renderer').renderToString(app)
  if (errors.length > 0) throw errors[0]
  expect(problems).toEqual([])
  return textOf(html)
}

export function renderSvelte(source, { scope = {}, options = {} } = {}) {
  const result = compile(source, 'a.svelte', options)
  expect(result.warnings).toEqual([])
  const { js, warnings } = require('svelte/compiler').compile(result.code, { generate: 'server' })
  expect(warnings.filter(({ message }) => /_op|module/.test(message))).toEqual([])
  const component = load(js.code, { ...scope, Run: SvelteRun }).default
  return textOf(require('svelte/server').render(component).body)
}
