// Writes the static page to playground/dist, unless it was built from these very inputs. The package
// itself must be built first.
import { execFileSync } from 'node:child_process'
import { createHash } from 'node:crypto'
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { install, withLock } from '../scripts/install.ts'
import { HERE, ROOT } from './bundle.ts'

const STAMP = join(HERE, 'dist/.inputs')
const NOT_INPUT = /^(?:dist|node_modules|\.tmp-.*)$/

const run = (...args: string[]) => execFileSync(process.execPath, args, { stdio: 'inherit' })
const filesAt = (path: string): string[] =>
  statSync(path).isDirectory()
    ? readdirSync(path).flatMap((name) => (NOT_INPUT.test(name) ? [] : filesAt(join(path, name))))
    : [path]

function digestInputs(): string {
  const hash = createHash('sha256')
  // The package's own stamp stands for its sources and its dependencies.
  for (const file of [join(ROOT, 'dist/.inputs'), ...filesAt(HERE).sort()]) {
    hash.update(file).update(readFileSync(file))
  }
  return hash.digest('hex')
}

install(HERE)
withLock(HERE, 'build', () => {
  const inputs = digestInputs()
  if (existsSync(STAMP) && readFileSync(STAMP, 'utf8') === inputs) return
  run(join(ROOT, 'node_modules/typescript-7/bin/tsc'), '-p', HERE)
  run(join(HERE, 'bundle.ts'))
  writeFileSync(STAMP, inputs)
})
console.log('The playground is in playground/dist. Serve that folder from any static host.')
