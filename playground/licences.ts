import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'

const PACKAGE = /^.*node_modules\/(?:@[^/]+\/)?[^/]+/

/** The page hands out other packages' code, so their notices go with it. `inputs` are esbuild's. */
export function licencesOf(inputs: string[], from: string): string {
  const folders = inputs
    .filter((input) => !input.startsWith('(disabled)'))
    .flatMap((input) => PACKAGE.exec(input) ?? [])
  const notices = [...new Set(folders)].map((folder) => {
    const read = (file: string) => readFileSync(join(from, folder, file), 'utf8').trim()
    const { name, version, license }: Record<string, string> = JSON.parse(read('package.json'))
    const files = readdirSync(join(from, folder)).filter((file) => /^licen[cs]e|notice/i.test(file))
    return [`${name} ${version} (${license})`, ...files.map(read)].join('\n\n')
  })
  return `${notices.sort().join(`\n\n${'-'.repeat(80)}\n\n`)}\n`
}
