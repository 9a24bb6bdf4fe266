// Each of these builds the package once more.
import { cpSync, existsSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { expect, test } from 'vitest'
import { tool as managerAt } from '../init/scaffold.js'
import { emptyFolder, OUTSIDE, tarball, writeFiles } from '../support/pack.js'
import { ROOT } from '../support/run.js'
import { attempt, expectProgram, fixture, run, tool } from './support.js'

const NODE = process.execPath

/** A repository of the files as they stand now, with the branch `next` and the tag `v1`. */
function repository() {
  const folder = emptyFolder()
  const files = run(ROOT, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard')
  for (const file of files.split('\0').filter((name) => name && existsSync(join(ROOT, name)))) {
    cpSync(join(ROOT, file), join(folder, file))
  }
  const git = (...args) =>
    run(folder, 'git', '-c', 'user.name=test', '-c', 'user.email=test@example.com', ...args)
  git('init', '--initial-branch=next')
  git('add', '.')
  git('commit', '--message=Test', '--no-gpg-sign')
  git('tag', 'v1')
  return `git+${pathToFileURL(folder)}`
}

test.for([
  ['pnpm', 'a tarball', tarball],
  ['npm', 'a git branch', () => `${repository()}#next`],
  ['pnpm', 'a git tag', () => `${repository()}#v1`],
])('%s installs from %s', ([manager, , locate]) => {
  const folder = emptyFolder()
  const source = locate()
  const plugins = [{ name: 'unplugin-formula/typescript-plugin', equality: 'loose' }]
  writeFiles(folder, {
    ...fixture('program'),
    'package.json': '{ "type": "module" }',
    'tsconfig.json': JSON.stringify({ compilerOptions: { plugins } }),
  })
  if (manager === 'npm') run(folder, 'npm', 'install', '--no-audit', '--prefer-offline', source)
  else {
    if (source.startsWith('git+')) {
      // pnpm builds a package from git only if it is allowed by its commit.
      const [url, ref] = source.split('#')
      const [commit] = run(folder, 'git', 'ls-remote', url.slice('git+'.length), ref).split('\t')
      const allowed = JSON.stringify([`unplugin-formula@${url}#${commit}`])
      writeFiles(folder, { 'pnpm-workspace.yaml': `onlyBuiltDependencies: ${allowed}` })
    }
    const store = `--store-dir=${join(OUTSIDE, 'pnpm-store')}`
    run(folder, NODE, tool('pnpm/bin/pnpm.cjs'), 'add', store, source)
  }
  expectProgram(JSON.parse(run(folder, NODE, '--import', 'unplugin-formula/register', 'main.ts')))
})

test('Yarn 1, which would build nothing, refuses a git branch and says why', () => {
  const folder = emptyFolder()
  writeFiles(folder, { 'package.json': '{}' })
  const registry = run(folder, 'npm', 'config', 'get', 'registry')
  const words = ['add', `${repository()}#next`, '--registry', registry]
  const { status, output } = attempt(folder, NODE, managerAt('yarn/bin/yarn.js'), ...words)
  expect([status, output]).toEqual([1, expect.stringContaining('the tarball that npm pack makes')])
})
