import { spawn } from 'node:child_process'
import { join } from 'node:path'
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest'
import { ENV } from '../hosts/support.js'
import { EXAMPLES, installExamples } from './support.js'

const KEYS = ['continent', 'noise', 'height', 'temperature', 'rain', 'biome']
let site, settled

beforeAll(async () => {
  installExamples()
  const tools = await import(join(EXAMPLES, 'vite-typescript/browser.ts'))
  settled = tools.settled
  site = await tools.launch()
}, 600_000)
afterAll(() => site?.close(), 60_000)

async function visit({ width = 1280, url = site.url } = {}) {
  const page = await site.browser.newPage({ viewport: { width, height: 900 } })
  const problems = []
  page.on('pageerror', (error) => problems.push(error.message))
  page.on('console', (message) => {
    if (/error|warning/.test(message.type())) problems.push(message.text())
  })
  onTestFinished(async () => {
    await page.close()
    expect(problems).toEqual([])
  })
  page.setDefaultTimeout(120_000)
  await page.goto(url)
  await settled(page)
  return page
}

/** A fingerprint of each canvas. */
const pictures = (page, selector) =>
  page.$$eval(selector, (canvases) =>
    Promise.all(
      canvases.map(async (canvas) => {
        const digest = await crypto.subtle.digest(
          'SHA-1',
          new TextEncoder().encode(canvas.toDataURL()),
        )
        return new Uint8Array(digest).join()
      }),
    ),
  )

async function expectMeasured(page) {
  expect(await page.textContent('#verdict')).toContain('100,000 points, equal results')
  const [compiled, uncompiled, ratio] = await Promise.all(
    ['#compiled .time', '#uncompiled .time', '#ratio'].map(async (selector) =>
      parseFloat(await page.textContent(selector)),
    ),
  )
  expect(compiled).toBeGreaterThan(0)
  expect(Math.abs(ratio - uncompiled / compiled)).toBeLessThan(0.1)
}

test('each node has its picture, and a slider changes those that depend on it', async () => {
  const page = await visit()
  await expectMeasured(page)
  const before = await pictures(page, '#nodes canvas')
  expect(new Set(before).size).toBe(KEYS.length)
  expect(await pictures(page, '#map')).toEqual([before.at(-1)])

  const changed = async () => {
    const after = await pictures(page, '#nodes canvas')
    return KEYS.filter((_, at) => after[at] !== before[at])
  }
  await page.getByRole('slider', { name: 'Warmth' }).press('End')
  await expect.poll(changed).toEqual(['temperature', 'rain', 'biome'])
  expect(await page.textContent('label:has([name=warmth]) span')).toBe('35 °C')

  await page.getByRole('button', { name: 'Measure again' }).press('Enter')
  await settled(page)
  await expectMeasured(page)
})

test('the keyboard chooses a node, works the figures and opens the listings', async () => {
  const page = await visit()
  await page.getByRole('radio', { name: 'biome' }).focus()
  for (let step = 0; step < 3; step++) await page.keyboard.press('ArrowLeft')
  expect(await pictures(page, '#map')).toEqual(await pictures(page, '[value=height] + canvas'))
  expect(await page.locator('#graph .node').allTextContents()).toEqual(['simplex', ...KEYS])
  expect(await page.locator('#graph .needed').allTextContents()).toEqual([
    'simplex',
    ...KEYS.slice(0, 3),
  ])

  const before = await pictures(page, '.figures canvas')
  const results = () => page.locator('.figures output').allTextContents()
  expect(await results()).toEqual([
    'point = (-0.68, 0.69)',
    'c = -0.77 + 0.16i',
    'matrix = [0.94 0.13; 0.34 1.11]',
  ])
  for (let figure = 0; figure < 3; figure++) {
    await page.keyboard.press('Tab')
    await page.keyboard.press('Home')
  }
  expect(await results()).toEqual([
    'point = (-2.6, -1.4)',
    'c = 0.79 + 0i',
    'matrix = [1 0.5; 0 1]',
  ])
  expect(new Set([...before, ...(await pictures(page, '.figures canvas'))]).size).toBe(6)

  const focused = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key)
    return page.evaluate(() => document.activeElement.textContent)
  }
  expect(await page.isVisible('#graph-listing .source')).toBe(false)
  expect(await focused('Tab', 'Enter', 'Tab')).toMatch(/^'use computation graph'/)
  expect(await focused('Tab')).toMatch(/^import [^]*createGraph<Place>\(\{/)
  expect(await focused('Tab', 'Space', 'Tab')).toContain('z = z * z + c')
  expect(await focused('Tab')).toMatch(/Symbol\.for\('r\*'\)/)
})

test('the page fits a narrow phone', async () => {
  const page = await visit({ width: 320 })
  for (const summary of await page.$$('summary')) await summary.click()
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(320)
})

test('the dev server runs the page too', async () => {
  const vite = join(EXAMPLES, 'node_modules/vite/bin/vite.js')
  const flags = ['--host', '127.0.0.1', '--port', '0', '--force']
  const server = spawn(process.execPath, [vite, 'vite-typescript', ...flags], {
    cwd: EXAMPLES,
    env: ENV,
  })
  onTestFinished(() => void server.kill('SIGKILL'))
  let log = ''
  for (const stream of [server.stdout, server.stderr]) stream.on('data', (text) => (log += text))
  const address = /http:\/\/127\.0\.0\.1:\d+\//
  await expect.poll(() => log).toMatch(address)
  await expectMeasured(await visit({ url: address.exec(log)[0] }))
  expect(log).not.toMatch(/warn|error|reload/i)
})
