import { spawn } from 'node:child_process'
import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { launchBrowser } from '../support/browser.js'
import { MARK } from '../support/run.js'
import { ENV, app, hostProject, attempt, tool } from './support.js'

const vite = () => tool('vite/bin/vite.js')

async function serve(folder, command) {
  const server = spawn(process.execPath, [vite(), command, '--host', '127.0.0.1', '--port', '0'], {
    cwd: folder,
    env: ENV,
  })
  onTestFinished(() => void server.kill('SIGKILL'))
  const site = { log: '', loads: 0, problems: [] }
  for (const stream of [server.stdout, server.stderr]) stream.on('data', (s) => (site.log += s))
  const address = /http:\/\/127\.0\.0\.1:\d+\//
  await expect.poll(() => site.log).toMatch(address)

  const browser = await launchBrowser()
  onTestFinished(() => browser.close())
  const page = await browser.newPage()
  page.on('request', (request) => (site.loads += request.isNavigationRequest()))
  page.on('pageerror', (error) => site.problems.push(error.message))
  page.on('console', (message) => {
    if (/error|warning/.test(message.type())) site.problems.push(message.text())
  })
  await page.goto(address.exec(site.log)[0], { timeout: 120_000 })

  const texts = () =>
    page.$$eval('body [id]', (all) => Object.fromEntries(all.map((e) => [e.id, e.textContent])))
  const shows = (expected) =>
    expect
      .poll(async () => ({ ...(await texts()), problems: site.problems }))
      .toMatchObject({ ...expected, problems: [] })
  return Object.assign(site, { page, shows })
}

async function expectWorkingApp({ page, shows }) {
  await shows({
    'vue-options': '(2, 4)',
    'vue-setup': '(6, 12)',
    'vue-both': '(5, 10) true',
    'svelte-runes': '(6, 12) 0 (2, 4)',
    'svelte-legacy': '(4, 8)',
    'react-before': '(2, 4)',
    'react-after': '(4, 8)',
    worker: '(2, 4)',
    inline: '(4, 8)',
    graph: '40',
    sum: '(1, 2)(1, 2)',
  })
  for (const button of await page.$$('button')) await button.click()
  await shows({
    'vue-setup': '(8, 16)',
    'svelte-runes': '(8, 16) 1 (3, 6)',
    'svelte-legacy': '(9, 18)',
    'react-before': '(4, 8)',
  })
}

test('a production build runs components and a worker', async () => {
  const folder = hostProject(app())
  const { status, output } = attempt(folder, process.execPath, vite(), 'build', '-l', 'warn')
  expect({ status, output }).toEqual({ status: 0, output: '' })
  await expectWorkingApp(await serve(folder, 'preview'))
})

test('the dev server starts cold and takes edits, with no reload', async () => {
  const folder = hostProject(app())
  const site = await serve(folder, 'dev')
  const edit = async (name, from, to, expected) => {
    // The watcher drops a change that follows the last one too closely.
    await site.page.waitForTimeout(300)
    const file = join(folder, name)
    writeFileSync(file, readFileSync(file, 'utf8').replace(from, to))
    await site.shows(expected)
  }
  await expectWorkingApp(site)

  await edit('graph.ts', 'area * 10', 'area * 11', { graph: '44' })
  await edit('sum.ts', '', MARK, { sum: '(2, 4)' })
  await edit('sum.ts', MARK, '', { sum: '(1, 2)(1, 2)' })
  await edit('Before.tsx', '2 * position', '3 * position', { 'react-before': '(6, 12)' })
  // An edit of the template alone keeps the state.
  await edit('Setup.vue', '{{ doubled }}', '{{ doubled }}!', { 'vue-setup': '(8, 16)!' })
  await edit('Setup.vue', '2 * position', '3 * position', { 'vue-setup': '(9, 18)!' })
  await edit('Options.vue', "'use operator overloading'", '// off', {
    'vue-options': '(1, 2)(1, 2)',
  })
  await edit('Options.vue', '// off', MARK, { 'vue-options': '(2, 4)' })
  await edit('Runes.svelte', '2 * position', '3 * position', { 'svelte-runes': '(9, 18) 0 (2, 4)' })
  expect(site.loads).toBe(1)
  expect(site.log).not.toMatch(/reload|warn|_op|\.svelte:\d/i)

  writeFileSync(join(folder, 'graph.ts'), app()['graph.ts'].replace('{ area }', '{ aera }'))
  await expect
    .poll(() => site.page.locator('vite-error-overlay .message-body').textContent())
    .toMatch(/graph\.ts:6:\d+: .*aera/)
})

test('the dev server compiles a marked dependency that `exclude` lets in', async () => {
  const folder = hostProject({
    'node_modules/twice/package.json': '{ "name": "twice", "type": "module", "main": "index.js" }',
    'node_modules/twice/index.js': `${MARK}export const twice = (v) => v + v`,
    'vite.config.js': `import formula from 'unplugin-formula/vite'
      export default { plugins: [formula({ exclude: [] })] }`,
    'index.html': `<link rel="icon" href="data:,"><p id="out"></p><script type="module">
      import { twice } from 'twice'
      out.textContent = twice({ [Symbol.for('+')]: () => 'added' })</script>`,
  })
  const site = await serve(folder, 'dev')
  await site.shows({ out: 'added' })
})
