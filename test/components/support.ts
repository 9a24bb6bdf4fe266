import { spawn } from 'node:child_process'
import { copyFileSync, readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join, relative } from 'node:path'
import { expect, onTestFinished } from 'vitest'
import { install } from '../../scripts/install.ts'
import { ENV } from '../hosts/support.js'
import { cachedFolder, digest, OUTSIDE, packedProject } from '../support/pack.js'
import { ROOT } from '../support/run.js'

const HERE = join(ROOT, 'test/components')

/** The frameworks are installed outside the checkout, so that they find the packed package alone. */
function tools(set) {
  const key = digest(readFileSync(join(HERE, set, 'package-lock.json')))
  return cachedFolder(OUTSIDE, `components-${set}`, key, (draft) => {
    for (const name of ['package.json', 'package-lock.json']) {
      copyFileSync(join(HERE, set, name), join(draft, name))
    }
    install(draft)
  })
}

export const tool = (path, set = 'tools') => join(tools(set), 'node_modules', path)

export function fixture(name, prefix = '') {
  const folder = join(HERE, 'fixtures', name)
  return Object.fromEntries(
    readdirSync(folder, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map((entry) => join(entry.parentPath, entry.name))
      .map((file) => [prefix + relative(folder, file), readFileSync(file, 'utf8')]),
  )
}

export const componentProject = (files, set = 'tools') =>
  packedProject({ 'package.json': '{ "type": "module" }', ...files }, tools(set))

/** Starts a server on loopback for one test. */
export async function serve(folder, node, ...args) {
  const server = spawn(node, [...args, '--host', '127.0.0.1', '--port', '0'], {
    cwd: folder,
    env: ENV,
  })
  onTestFinished(() => void server.kill('SIGKILL'))
  const site = { log: '', url: '' }
  for (const stream of [server.stdout, server.stderr]) stream.on('data', (s) => (site.log += s))
  const address = /http:\/\/127\.0\.0\.1:\d+\//
  await expect.poll(() => site.log, { timeout: 300_000 }).toMatch(address)
  site.url = address.exec(site.log)[0]
  return site
}

export async function edit(folder, name, from, to) {
  // A watcher drops a change that follows the last one too closely.
  await new Promise((resolve) => setTimeout(resolve, 300))
  const text = readFileSync(join(folder, name), 'utf8')
  expect(text).toContain(from)
  writeFileSync(join(folder, name), text.replace(from, to))
}

/** The text of each element that has an id, in rendered HTML. */
export function textsIn(html) {
  const elements = html.replace(/<!--.*?-->/g, '').matchAll(/ id="([\w-]+)"[^>]*>([^<]*)/g)
  return Object.fromEntries([...elements].map(([, id, text]) => [id, text.trim()]))
}

/** What the components of fixtures/app show at first. */
export const APP = {
  'vue-setup': '6 1 2,4',
  'vue-options': '3 2',
  'svelte-runes': '6 1 2,4',
  'svelte-legacy': '2 4 1 1',
  'svelte-script': '1',
}

/** The command `astro`. */
export const astro = (set = 'tools') => [process.execPath, tool('.bin/astro', set)]

export const site = (integrations, imports = '') => ({
  ...fixture('site'),
  ...fixture('app', 'src/parts/'),
  'astro.config.js': `import formula from 'unplugin-formula/astro'
    ${imports}
    export default {
      integrations: [${integrations}],
      devToolbar: { enabled: false },
      // The packages are two folders up.
      vite: { server: { fs: { allow: ['../..'] } } },
    }`,
})

/** What the page of fixtures/site shows ahead of its script. The card's template is not covered. */
export const PAGE = {
  frontmatter: '6 4',
  template: '9',
  loop: '6',
  card: '18 99',
  slot: '12',
  script: '',
}
