import remapping, { type SourceMapInput } from '@jridgewell/remapping'
import MagicString, { Bundle } from 'magic-string'
import type { Span } from '../diagnostics/diagnostic.js'
import type { SourceMap } from '../source-map.js'
import type { Framework, ScriptBlock } from './blocks.js'
import type { CompiledScript, Component } from './script.js'

export interface Parts {
  framework: Framework
  /** The component, with the edits of its template. */
  markup: MagicString
  blocks: readonly ScriptBlock[]
  compiled: ReadonlyMap<ScriptBlock, CompiledScript>
  /** The functions that the template calls, for the script block that runs once per module. */
  support: string
  lang: string | undefined
}

/**
 * Joins the markup and the compiled scripts. Helpers go in the block that runs once per module. In
 * the per-instance block, each instance would make its own, Svelte could take their variables for
 * state, and the defaults of `defineProps` could not reach them.
 */
export function assemble({ code, id }: Component, parts: Parts): { code: string; map: SourceMap } {
  const { framework, markup, blocks, compiled, support, lang } = parts
  const scripts = [...compiled.values()]
  const bundle = new Bundle({ separator: '' })
  const write = (text: string) => bundle.addSource(new MagicString(text))
  const copy = ({ start, end }: Span, script?: CompiledScript) => {
    if (start === end) return
    const content = (script?.output ?? markup).snip(start, end)
    bundle.addSource({ filename: script ? String(scripts.indexOf(script)) : 'markup', content })
  }
  const hasHelpers = support !== '' || scripts.some(({ helpers }) => helpers.length > 0)
  const writeHelpers = () => {
    for (const script of scripts) {
      for (const helper of script.helpers) {
        copy(helper, script)
        write(' ')
      }
    }
    write(support)
  }

  const home = blocks.find((block) => runsOnce(block, framework))
  let done = 0
  for (const block of blocks) {
    const script = compiled.get(block)
    copy({ start: done, end: block.start })
    copy(script?.body ?? block, script)
    for (const trailer of script?.trailers ?? []) {
      write('\n;')
      copy(trailer, script)
    }
    if (block === home && hasHelpers) {
      // No line is added where that can be avoided: Vue's source maps for single blocks bypass
      // ours, and rely on line numbers.
      write(/\n[ \t]*$/.test(code.slice(block.start, block.end)) ? ';' : '\n;')
      writeHelpers()
    }
    done = block.end
  }
  copy({ start: done, end: code.length })
  if (!home && hasHelpers) {
    write(`\n<script${framework === 'svelte' ? ' module' : ''}${lang ? ` lang="${lang}"` : ''}>`)
    // Start on a new line: Vue puts this block right after the other's imports, which may lack a
    // semicolon.
    write('\n')
    writeHelpers()
    write('\n</script>\n')
  }

  const joined = bundle.generateDecodedMap({ hires: 'boundary' })
  const { mappings } = remapping(joined as SourceMapInput, (name, context) => {
    context.source = 'component'
    context.content = code
    const script = context.depth === 1 ? scripts[Number(name)] : undefined
    return script && { ...script.map, sources: ['component'] }
  })
  const map = { version: 3 as const, sources: [id], sourcesContent: [code], names: [] }
  return { code: bundle.toString(), map: { ...map, mappings: mappings as string } }
}

function runsOnce({ attributes }: ScriptBlock, framework: Framework): boolean {
  if (framework === 'vue') return !attributes.has('setup')
  return attributes.has('module') || attributes.get('context') === 'module'
}
