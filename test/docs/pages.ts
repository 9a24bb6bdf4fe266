import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { ROOT } from '../support/run.js'

export const DOCS = readdirSync(join(ROOT, 'docs'), { recursive: true })
  .filter((name) => name.endsWith('.md'))
  .map((name) => `docs/${name}`)
export const PAGES = ['README.md', 'CHANGELOG.md', 'examples/README.md', ...DOCS]
