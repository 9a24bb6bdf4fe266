// Takes a repository that already works through `formula init`, and holds it to what it did before.
import * as fs from 'node:fs'
import { delimiter, join, relative } from 'node:path'
import { expect } from 'vitest'
import { OUTSIDE, tarball, writeFiles } from '../support/pack.js'
import { Scaffold, tool } from './scaffold.js'

const source = (head, sum, method) => `${head}export class Money {
  constructor(readonly cents: number) {}
  ${method}(other: Money): Money {
    return new Money(this.cents + other.cents)
  }
}

export const total = ${sum}
`
/** Each repository has this file, and its scripts fail unless `total.cents` is 3. */
export const TOTAL = source('', 'new Money(1).plus(new Money(2))', 'plus')
const MARKED = source(
  "'use operator overloading'\n",
  'new Money(1) + new Money(2)',
  "[Symbol.for('+')]",
)
const MISTAKE = "\nexport const planted: number = 'text'\n"

const MANAGERS = {
  npm: () => ({ add: 'install -D', install: 'install' }),
  pnpm: () => ({
    path: tool('pnpm/bin/pnpm.mjs'),
    add: 'add -D --ignore-workspace-root-check',
    install: 'install --no-frozen-lockfile',
  }),
  'Yarn 1': () => ({
    path: tool('yarn/bin/yarn.js'),
    add: 'add -D --ignore-engines',
    install: 'install --ignore-engines',
  }),
  'Yarn PnP': () => ({
    path: tool('@yarnpkg/cli-dist/bin/yarn.js'),
    add: 'add -D',
    install: 'install',
  }),
}

function repositoryOf(name, manager, files) {
  const app = new Scaffold(name).write(files)
  fs.rmSync(join(app.folder, 'node_modules'), { recursive: true, force: true })
  const { path, add, install } = MANAGERS[manager]()
  const program = manager.split(' ')[0].toLowerCase()
  const registry = app.run('npm', 'config', 'get', 'registry').trim()
  const bin = join(OUTSIDE, 'managers', name)
  if (path) {
    writeFiles(bin, { [program]: `#!/bin/sh\nexec node '${path}' "$@"\n` })
    fs.chmodSync(join(bin, program), 0o755)
  }
  const yarn =
    manager === 'Yarn 1'
      ? { YARN_REGISTRY: registry }
      : {
          YARN_NPM_REGISTRY_SERVER: registry,
          YARN_ENABLE_IMMUTABLE_INSTALLS: 'false',
          YARN_ENABLE_TELEMETRY: '0',
          YARN_NPM_MINIMAL_AGE_GATE: '0',
        }
  Object.assign(app.env, yarn, { PATH: bin + delimiter + app.env.PATH })
  const manage = (words, ...more) => app.run(program, ...words.split(' '), ...more)
  return { app, program, add: (spec) => manage(add, spec), install: () => manage(install) }
}

/**
 * `scripts` run in order, and `outputs` are the folders that they write. `planted` gives, for each
 * file that gets a type error, the scripts which that fails. `inits` are the packages' folders.
 */
export function proveHistory(name, { manager, files, scripts, outputs, planted, inits = ['.'] }) {
  const { app, program, add, install } = repositoryOf(name, manager, files)
  const attempt = (script) => app.attempt([program, 'run', script])
  const built = () => {
    for (const folder of outputs)
      fs.rmSync(join(app.folder, folder), { recursive: true, force: true })
    for (const script of scripts) app.run(program, 'run', script)
    return outputs
      .flatMap((folder) =>
        fs.readdirSync(join(app.folder, folder), { recursive: true, withFileTypes: true }),
      )
      .map((entry) => relative(app.folder, join(entry.parentPath, entry.name)))
      .filter((file) => !file.endsWith('.tsbuildinfo'))
      .sort()
  }
  const expectStrict = () => {
    for (const [file, failing] of Object.entries(planted)) {
      const right = app.read(file)
      app.write({ [file]: right + MISTAKE })
      for (const script of failing) {
        const { status, output } = attempt(script)
        expect([script, file, status !== 0, output]).toEqual([
          script,
          file,
          true,
          expect.stringContaining('2322'),
        ])
      }
      app.write({ [file]: right })
    }
  }
  const typescript = () => JSON.parse(app.read('package.json')).devDependencies.typescript

  install()
  const before = { files: built(), typescript: typescript() }
  expectStrict()

  // A copy has a name of its own for each build, which the managers' caches go by.
  const packed = join(app.folder, `${tarball().split('/').at(-2)}.tgz`)
  fs.copyFileSync(tarball(), packed)
  add(`unplugin-formula@file:${packed}`)
  const launcher =
    manager === 'npm' ? ['npx', '--no', '--'] : [program, manager === 'pnpm' ? 'exec' : 'run']
  for (const folder of inits) {
    const init = (...flags) =>
      app.attempt([...launcher, 'unplugin-formula', 'init', ...flags], join(app.folder, folder))
    const { status, output } = init('--yes')
    expect(status, output).toBe(0)
    if (output.includes('Dependencies changed')) install()
    expect(init().output).toContain('Nothing to change.')
  }
  expect({ files: built(), typescript: typescript() }).toEqual(before)

  for (const file of Object.keys(files)) if (files[file] === TOTAL) app.write({ [file]: MARKED })
  expect(built()).toEqual(before.files)
  expectStrict()
  return app
}

export const check = (from) => `import { total } from '${from}'

if (total.cents !== 3) throw new Error('The total is ' + total)
`
export const spec = (from) => `import { total } from '${from}'

test('adds', () => expect(total.cents.toFixed()).toBe('3'))
`
