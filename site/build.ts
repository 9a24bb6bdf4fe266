// Writes the manual as a static site to site/dist. The package itself must be built first.
// For a host that serves it under a sub-path: npm run build:site -- --base /that/path/
import { execFileSync } from 'node:child_process'
import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join, posix } from 'node:path'
import { parseArgs } from 'node:util'
import { install } from '../scripts/install.ts'
import { copyPages, DIST, HERE, ROOT, STAGE } from './pages.ts'

const { values } = parseArgs({ options: { base: { type: 'string', default: '/' } } })
const base = posix.join('/', values.base, '/')

install(HERE)
execFileSync(process.execPath, [join(ROOT, 'node_modules/typescript-7/bin/tsc'), '-p', HERE], {
  stdio: 'inherit',
})
await import('../playground/build.ts')
// These need the packages that were only just installed.
const { writeApiPages } = await import('./api.ts')
const { build } = await import('vitepress')

rmSync(STAGE, { recursive: true, force: true })
copyPages()
await writeApiPages(join(STAGE, 'api'))
await build(HERE, { base })
addPlayground()
console.log(`The site is in site/dist. Serve that folder at ${base} from any static host.`)

function addPlayground(): void {
  const folder = join(DIST, 'playground')
  const filter = (path: string) => !path.endsWith('.inputs')
  cpSync(join(ROOT, 'playground/dist'), folder, { recursive: true, filter })
  // On its own, the playground has no manual to link to.
  const page = join(folder, 'index.html')
  const linked = readFileSync(page, 'utf8').replace('id="manual" hidden', 'id="manual" href="../"')
  writeFileSync(page, linked)
}
