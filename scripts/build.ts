// Builds dist/, unless it was built from these very inputs. package.json runs it as `postprepare` and
// `prepack`, which a git install needs: npm would ask every user to approve a `prepare` script.
import { execFileSync } from 'node:child_process'
import { createHash } from 'node:crypto'
import * as fs from 'node:fs'
import { join } from 'node:path'
import { ROOT } from './paths.ts'

process.chdir(ROOT)

const INPUTS = [
  '{src,typescript-plugin,scripts}/**',
  'package.json',
  'package-lock.json',
  'tsconfig.json',
  'tsconfig.build.json',
  'tsup.config.ts',
]
const STAMP = 'dist/.inputs'
const GENERATED = join('src', 'presets', 'generated')

const run = (...args: string[]) => execFileSync(process.execPath, args, { stdio: ['ignore', 2, 2] })

// A source archive that has been built suits Yarn 1 after all. See .gitattributes.
const manifest = fs.readFileSync('package.json', 'utf8')
if (manifest.includes('">=1 >=2 '))
  fs.writeFileSync('package.json', manifest.replace(/">=1 >=2 .*"/, '">=1"'))

const hash = createHash('sha256')
for (const file of fs.globSync(INPUTS).sort()) {
  if (file.startsWith(GENERATED) || !fs.statSync(file).isFile()) continue
  hash.update(file).update(fs.readFileSync(file))
}
const inputs = hash.digest('hex')

if (![STAMP, GENERATED].every(fs.existsSync) || fs.readFileSync(STAMP, 'utf8') !== inputs) {
  fs.rmSync('dist', { recursive: true, force: true })
  run('scripts/preset-methods.ts')
  run('node_modules/tsup/dist/cli-default.js')
  run('node_modules/tsup/dist/cli-default.js', '--config', 'typescript-plugin/tsup.config.ts')
  run('node_modules/typescript-7/bin/tsc', '-p', 'tsconfig.build.json')
  run('scripts/bare-imports.ts')
  run('scripts/declarations.ts')
  run('scripts/esbuild.ts')
  run('scripts/commonjs.ts')
  fs.writeFileSync(STAMP, inputs)
}
