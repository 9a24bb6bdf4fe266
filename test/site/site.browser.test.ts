import { execFileSync } from 'node:child_process'
import { readdirSync } from 'node:fs'
import { join } from 'node:path'
import { afterAll, afterEach, beforeAll, expect, test } from 'vitest'
import { DOCS } from '../docs/pages.js'
import { serve } from '../playground/site.js'
import { launchBrowser } from '../support/browser.js'
import { ROOT } from '../support/run.js'

const BASE = '/some/manual/'
const PHONE = 360
const DIST = join(ROOT, 'site/dist')

let site, browser, page, pages
const faults = []

beforeAll(async () => {
  const build = [join(ROOT, 'site/build.ts'), '--base', BASE]
  execFileSync(process.execPath, build, { stdio: ['ignore', 2, 2] })
  pages = readdirSync(DIST, { recursive: true })
    .filter((name) => name.endsWith('.html') && name !== '404.html')
    .map((name) => name.replaceAll('\\', '/'))
  site = await serve(DIST, BASE)
  browser = await launchBrowser()
  page = await browser.newPage({ viewport: { width: 1360, height: 820 } })
  page.on('pageerror', (error) => faults.push(error.message))
  page.on('console', (message) => message.type() === 'error' && faults.push(message.text()))
}, 600_000)

afterEach(() => expect(faults.splice(0)).toEqual([]))

afterAll(async () => {
  await browser?.close()
  site?.close()
})

const heading = () => expect.poll(() => page.locator('h1').innerText())

async function visit(path) {
  await page.goto(site.url + path)
  await page.waitForFunction(() => document.querySelector('#app').__vue_app__)
}

test('every link, anchor and image leads somewhere', async () => {
  await visit('')
  const { count, broken } = await page.evaluate(async (pages) => {
    const documents = new Map()
    const load = async (url) => {
      const response = await fetch(url)
      return response.ok && new DOMParser().parseFromString(await response.text(), 'text/html')
    }
    const open = (url) => documents.get(url) ?? documents.set(url, load(url)).get(url)
    const found = { count: 0, broken: [] }
    for (const name of pages) {
      const from = new URL(name, location.href)
      for (const link of (await open(from.href)).querySelectorAll('a[href], img')) {
        const to = new URL(link.getAttribute('href') ?? link.getAttribute('src'), from)
        if (to.origin !== from.origin) continue
        const target = await open(to.origin + to.pathname)
        const id = decodeURIComponent(to.hash.slice(1))
        found.count++
        if (!target || (id && !target.getElementById(id))) found.broken.push(`${name}: ${to}`)
      }
    }
    return found
  }, pages)
  expect(broken).toEqual([])
  expect(count).toBeGreaterThan(pages.length)
})

test('the sidebar has every page of the manual', async () => {
  const links = await page.$$eval('.VPSidebar a', (all) => all.map((link) => link.pathname))
  const wanted = DOCS.map((name) => BASE + name.replace(/\.md$/, '.html'))
  expect(links).toEqual(expect.arrayContaining(wanted))
})

test('a link to a file outside the manual is plain text', async () => {
  await visit('docs/reference/composing.html')
  const opening = page.locator('.vp-doc p').first()
  expect(await opening.innerText()).toContain('The calculator example uses all three.')
  expect(await opening.locator('a').allInnerTexts()).toEqual(['graph'])
})

test('search finds a section, and goes to it', async () => {
  await page.getByRole('button', { name: 'Search' }).click()
  await page.fill('#localsearch-input', 'failing closed')
  await page.locator('.VPLocalSearchBox a[href$="#failing-closed"]').click()
  await heading().toContain('Bundlers and other hosts')
  expect(page.url()).toBe(`${site.url}docs/reference/hosts.html#failing-closed`)
})

test('the API reference shows a signature and its example', async () => {
  await page.locator('.VPNavBarMenu').getByText('API').click()
  await page.locator('.VPSidebar').getByText('/math', { exact: true }).click()
  await heading().toContain('unplugin-formula/math')
  expect(await page.locator('.vp-doc').innerText()).toMatch(/function compare<[^]*sort\(compare\)/)
})

test('the playground runs, and links back to the manual', async () => {
  await page.locator('.VPNavBarMenu').getByText('Playground').click()
  await expect.poll(() => page.locator('#printed').innerText()).toContain('each month: 1266.71')
  expect(await page.locator('#about').innerText()).toContain('npx unplugin-formula init')
  await page.getByRole('link', { name: 'Read the manual' }).click()
  await page.waitForURL(site.url)
  await heading().toMatch(/^unplugin-formula\W*$/)
})

test('the menu of a phone reaches the pages', async () => {
  await page.setViewportSize({ width: PHONE, height: 740 })
  await visit('')
  await page.getByRole('button', { name: 'Menu' }).click()
  await page.locator('.VPSidebar').getByText('Tutorial').click()
  await heading().toContain('Tutorial')
})

test('no page scrolls sideways on a phone', async () => {
  await page.setViewportSize({ width: PHONE, height: 740 })
  await visit('')
  // The pages are rendered ahead of time and share their styles, so swapping the body is enough.
  const widths = await page.evaluate(
    async (names) => {
      const found = {}
      for (const name of names) {
        const html = await (await fetch(name)).text()
        document.body = new DOMParser().parseFromString(html, 'text/html').body
        found[name] = document.documentElement.scrollWidth
      }
      return found
    },
    pages.filter((name) => !name.startsWith('playground/')),
  )
  expect(Object.entries(widths).filter(([, width]) => width !== PHONE)).toEqual([])
})
