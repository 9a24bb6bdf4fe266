// Writes docs/reference/diagnostics.md from the catalogue, when run as a program.
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { format, resolveConfig } from 'prettier'
import type { CatalogueSection } from '../src/compiler/diagnostics/entry.js'
import { importSource } from './import-source.ts'
import { ROOT } from './paths.ts'

const PAGE = join(ROOT, 'docs/reference/diagnostics.md')

/** By the first two digits of a diagnostic's number. */
const SECTIONS: Record<number, string> = {
  91: 'Source and options',
  92: 'Graphs',
  93: 'Types',
  94: 'Hosts',
  95: 'Commands',
  96: 'TypeScript projects',
  97: 'Setting up',
  98: 'Pitfalls',
}

const cell = (text: string) =>
  text
    .replace(/[\\|<*_`[]/g, '\\$&')
    .replace(/\{(\w+)\}/g, '`{$1}`')
    .replaceAll('``', '')
    .replaceAll('\n', ' ')

export async function diagnosticsPage() {
  const { catalogue } = await importSource<{ catalogue: CatalogueSection }>(
    'src/compiler/diagnostics/catalogue.ts',
  )
  const lines = [
    '# Diagnostics',
    '',
    'This page lists every error and warning. Bundlers and the `formula` command identify one by its code, such as `syntax-error`, and TypeScript by its number, such as TS91001. Codes and numbers never change their meaning. In a message, `{name}` is a placeholder.',
    '',
    '<!-- Generated from src/compiler/diagnostics/ by `npm run docs`. -->',
  ]
  let section
  for (const [code, entry] of Object.entries(catalogue).sort(
    ([, a], [, b]) => a.number - b.number,
  )) {
    const { number, severity, message, remedy } = entry
    const title = SECTIONS[Math.floor(number / 1000)]
    if (!title) throw new Error(`No section is named for ${code} (${number}).`)
    if (title !== section) {
      lines.push(
        '',
        `## ${(section = title)}`,
        '',
        '| Code | Number | Message | Remedy |',
        '|-|-|-|-|',
      )
    }
    const mark = severity === 'warning' ? ' (warning)' : ''
    lines.push(`| \`${code}\`${mark} | ${number} | ${cell(message)} | ${cell(remedy)} |`)
  }
  return format(lines.join('\n'), { ...(await resolveConfig(PAGE)), parser: 'markdown' })
}

if (import.meta.main) writeFileSync(PAGE, await diagnosticsPage())
