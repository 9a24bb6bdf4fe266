// Moves to dist/types/ those of tsc's declarations that an entry's types lead to.
import { cpSync, existsSync, readFileSync, rmSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { parseSync, Visitor } from 'oxc-parser'
import { entries } from './entries.ts'

/** The specifiers that the declaration file at `path` imports, re-exports or uses in `import()`. */
function listSpecifiers(path: string): string[] {
  const specifiers: string[] = []
  const collect = ({ source }: { source: { value: string } | null }) => {
    if (source) specifiers.push(source.value)
  }
  new Visitor({
    ImportDeclaration: collect,
    ExportAllDeclaration: collect,
    ExportNamedDeclaration: collect,
    TSImportType: collect,
  }).visit(parseSync(path, readFileSync(path, 'utf8')).program)
  return specifiers
}

const names = new Set(entries.map(({ types }) => join(types.replace('./dist/types/', ''))))
for (const name of names) {
  const emitted = join('dist/.types/src', name)
  if (!existsSync(emitted))
    throw new Error(`A public type needs ${name}, which src/ does not give.`)
  cpSync(emitted, join('dist/types', name))
  for (const fileName of listSpecifiers(emitted)) {
    if (fileName.startsWith('.')) names.add(join(dirname(name), fileName.replace(/\.js$/, '.d.ts')))
  }
}
rmSync('dist/.types', { recursive: true })
