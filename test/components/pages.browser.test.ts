import { expect, onTestFinished, test } from 'vitest'
import { attempt, hasBinaries } from '../hosts/support.js'
import { launchBrowser } from '../support/browser.js'
import { MARK } from '../support/run.js'
import { APP, astro, componentProject, edit, fixture, PAGE, serve, site, tool } from './support.js'

const vite = () => [process.execPath, tool('vite/bin/vite.js')]

async function open(url) {
  const browser = await launchBrowser()
  onTestFinished(() => browser.close())
  const page = await browser.newPage()
  const seen = { loads: 0, problems: [] }
  page.on('request', (request) => (seen.loads += request.isNavigationRequest()))
  page.on('pageerror', (error) => seen.problems.push(error.message))
  page.on('console', (message) => {
    if (/error|warning/.test(message.type())) seen.problems.push(message.text())
  })
  await page.goto(url, { timeout: 120_000 })

  const texts = () =>
    page.$$eval('body [id]', (all) =>
      Object.fromEntries(all.map((e) => [e.id, e.textContent.trim()])),
    )
  const shows = (expected) =>
    expect
      .poll(async () => ({ ...(await texts()), problems: seen.problems }))
      .toMatchObject({ ...expected, problems: [] })
  return { page, seen, texts, shows }
}

async function clickThrough({ page, texts, shows }) {
  await shows(APP)
  expect(Object.keys(await texts()).filter((id) => id.endsWith('-more'))).toEqual([])
  // One at a time, so that no handler's update can stand in for another's.
  const steps = [
    { 'vue-setup': '8 1 2,4', 'vue-more': 'more' },
    { 'vue-setup': '8 2 2,4' },
    { 'vue-options': '4 2' },
    { 'svelte-runes': '8 1 2,4', 'svelte-more': 'more' },
    { 'svelte-runes': '8 2 2,4' },
    { 'svelte-legacy': '2 4 1 2' },
    { 'svelte-legacy': '3 7 1 2' },
    { 'svelte-legacy': '3 7 6 2' },
    { 'svelte-script': '2' },
  ]
  for (const [index, expected] of steps.entries()) {
    await page.locator('button').nth(index).click()
    await shows(expected)
  }
}

test('handlers update the page in a production build', async () => {
  const folder = componentProject(fixture('app'))
  expect(attempt(folder, ...vite(), 'build', '-l', 'warn')).toMatchObject({ status: 0, output: '' })
  await clickThrough(await open((await serve(folder, ...vite(), 'preview')).url))
})

test('the dev server takes edits of templates, with no reload', async () => {
  const folder = componentProject(fixture('app'))
  const server = await serve(folder, ...vite(), 'dev')
  const tab = await open(server.url)
  await clickThrough(tab)

  // Vue keeps the state, even when the edit brings an operator that the template did not have.
  await edit(folder, 'Setup.vue', 'total + price', 'total - price')
  await tab.shows({ 'vue-setup': '4 2 2,4' })
  await edit(folder, 'Options.vue', 'total + step', 'total - step')
  await tab.shows({ 'vue-options': '2 2' })
  await edit(folder, 'Runes.svelte', 'total + price', 'total - price')
  await tab.shows({ 'svelte-runes': '2 1 2,4' })

  const directive = MARK.slice(0, -1)
  await edit(folder, 'Options.vue', 'total - step', 'total + step')
  await tab.shows({ 'vue-options': '4 2' })
  await edit(folder, 'Options.vue', directive, '// off')
  await tab.shows({ 'vue-options': '21 2' })
  await edit(folder, 'Options.vue', '// off', directive)
  await tab.shows({ 'vue-options': '3 2' })
  expect(tab.seen.loads).toBe(1)
  expect(server.log).not.toMatch(/reload|warn|_op|\.svelte:\d/i)
})

test.skipIf(!hasBinaries).for(['preview', 'dev'])(
  "Astro's scripts and islands run under %s",
  async (command) => {
    const islands = ['Setup.vue', 'Options.vue', 'Runes.svelte', 'Legacy.svelte'].map((file) => [
      file.split('.')[0],
      file,
    ])
    const folder = componentProject({
      ...site(
        // With `dev: true`, Svelte's server runtime throws under `astro dev`, without formula() too.
        'vue(), svelte({ compilerOptions: { dev: false } }), formula({ templates: true })',
        "import svelte from '@astrojs/svelte'; import vue from '@astrojs/vue'",
      ),
      'src/pages/index.astro': `---
${islands.map(([name, file]) => `import ${name} from '../parts/${file}'`).join('\n')}
---
<link rel="icon" href="data:," />${islands.map(([name]) => `<${name} client:load />`).join('')}`,
    })
    if (command === 'preview')
      expect(attempt(folder, ...astro(), 'build')).toMatchObject({ status: 0 })
    const { url } = await serve(folder, ...astro(), command, '--ignore-lock')
    const tab = await open(url)
    const hydrated = () => tab.page.locator('astro-island:not([ssr])').count()
    await expect.poll(async () => [await hydrated(), ...tab.seen.problems]).toEqual([4])
    await clickThrough(tab)
    await tab.page.goto(`${url}size-3`)
    await tab.shows({ ...PAGE, script: '2' })
  },
)
