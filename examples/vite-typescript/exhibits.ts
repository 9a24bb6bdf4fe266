import { readFileSync } from 'node:fs'
import { format } from 'prettier'
import { transform } from 'unplugin-formula/api'
import type { Plugin } from 'vite'

const layOut = (code: string) =>
  format(code, { parser: 'typescript', semi: false, singleQuote: true, printWidth: 76 })

/**
 * `file?uncompiled` is the module without its directive.
 * `file?listing` is its source and its compiled text, laid out for reading.
 */
export const exhibits = (): Plugin => ({
  name: 'exhibits',
  load: {
    filter: { id: /\?(?:uncompiled|listing)$/ },
    async handler(id) {
      const [file, query] = id.split('?')
      const source = readFileSync(file, 'utf8')
      if (query === 'uncompiled') return source.replace("'use computation graph'", '')
      const compiled = transform(source, file)!.code
      const listing = { source: await layOut(source), compiled: await layOut(compiled) }
      return `export const { source, compiled } = ${JSON.stringify(listing)}`
    },
  },
})
