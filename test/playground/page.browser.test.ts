import { execFileSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { deflateSync } from 'node:zlib'
import { afterAll, afterEach, beforeAll, describe, expect, onTestFinished, test } from 'vitest'
import { transform } from '../../src/compiler/api.js'
import { layOut } from '../../src/compiler/layout.js'
import { ROOT } from '../support/run.js'
import { serve } from './site.js'
import { launchBrowser } from '../support/browser.js'

const FOLDER = join(ROOT, 'playground')
const sample = (name) => readFileSync(join(FOLDER, `samples/${name}.ts`), 'utf8')
const linkTo = (draft) => `#code=${deflateSync(JSON.stringify(draft)).toString('base64url')}`

let site, browser, page
const faults = []

// One page serves nearly all the tests, because loading TypeScript is most of their time.
beforeAll(async () => {
  execFileSync(process.execPath, [join(FOLDER, 'build.ts')], { stdio: ['ignore', 2, 2] })
  site = await serve(join(FOLDER, 'dist'), '/play/')
  browser = await launchBrowser()
  const context = await browser.newContext({
    viewport: { width: 1360, height: 820 },
    permissions: ['clipboard-read', 'clipboard-write'],
  })
  page = await context.newPage()
  page.on('pageerror', (error) => faults.push(error.message))
  await page.goto(site.url)
}, 600_000)

afterEach(() => expect(faults.splice(0)).toEqual([]))

afterAll(async () => {
  await browser?.close()
  site?.close()
})

const textOf = (selector) => page.locator(selector).innerText()
const shows = (selector) => expect.poll(() => textOf(selector))
const keys = () => page.$$eval('#graph .node', (all) => all.map((node) => node.dataset.key))

async function write(source) {
  await page.focus('#source .cm-content')
  await page.keyboard.press('ControlOrMeta+a')
  await page.keyboard.insertText(source)
}

async function choose(name) {
  await page.selectOption('#sample', name)
  await expect.poll(() => page.url()).toContain(`#sample=${name}`)
}

/** The editor draws only the lines in view, so the whole text comes by the clipboard. */
async function copyFrom(pane) {
  await page.focus(`${pane} .cm-content`)
  await page.keyboard.press('ControlOrMeta+a')
  await page.keyboard.press('ControlOrMeta+c')
  return page.evaluate(() => navigator.clipboard.readText())
}

describe('on a host with no special headers', () => {
  test('it opens on a sample, compiled as the package compiles it', async () => {
    expect(await page.evaluate(() => crossOriginIsolated)).toBe(false)
    await shows('#printed').toContain('each month: 1266.71')
    await shows('#check-status').toBe('No problems')
    const source = sample('money')
    const compiled = (options) =>
      layOut(
        transform(source, 'main.mts', { strict: 'always', ...options }).code,
        source,
        'main.ts',
      )
    const folded = compiled().replace(/^var _op_[^]*?(?=\nfunction _op_top_1)/m, (helpers) => {
      return `// … ${helpers.split('\n').length} lines of helpers …`
    })
    expect(folded).not.toContain('function _op_strict')
    await expect.poll(() => copyFrom('#compiled')).toBe(folded)
    await page.getByRole('button', { name: 'Show the helpers' }).click()
    await expect.poll(() => copyFrom('#compiled')).toBe(compiled())
    await page.selectOption('#optimize', 'size')
    await expect.poll(() => copyFrom('#compiled')).toBe(compiled({ optimize: 'size' }))
  })

  test.each([
    ['vectors', 'after 2 s: Vec { x: 6, y: 2 }'],
    ['units', '90 km/h'],
    ['graph', 'total: 224\n{ net: 180, tax: 36 }\nwith no discount: 248'],
    ['money', 'decimals: 0.3\neach month: 1266.71\nwithin budget: true\nequal: false'],
  ])('the sample %s checks and runs', async (name, printed) => {
    await choose(name)
    await shows('#printed').toContain(printed)
    await shows('#check-status').toBe('No problems')
  })

  test('options reach the program and its types', async () => {
    await choose('money')
    await shows('#printed').toContain('equal: false')
    await page.selectOption('#equality', 'both')
    await shows('#printed').toContain('equal: true')
    await page.fill('#symbolsNamespace', 'oo')
    await shows('#problems').toContain('Decimal')
    await shows('#run-status').toBe('Failed')
  })

  test('an error names a class as the program does', async () => {
    await page.fill('#symbolsNamespace', '')
    await write(`${sample('money')}monthly * ([] as any)`)
    await shows('#printed').toContain("cannot be applied to types 'Decimal' and 'Array'")
  })

  test('the last good results stay while a line is half typed', async () => {
    await choose('graph')
    await shows('#printed').toContain('total: 224')
    await shows('#run-status').toBe('Finished')
    const [printed, compiled] = [await textOf('#printed'), await copyFrom('#compiled')]
    const typed = (line) => write(sample('graph').replace('const order', `${line}\n$&`))

    await typed('console.log(1 +')
    await shows('#printed').toContain('[syntax-error]')
    expect(await textOf('#kept')).toBe(printed)
    expect(await textOf('#compiled-status')).toBe('From the last version that compiled')
    await expect.poll(() => copyFrom('#compiled')).toBe(compiled)
    expect(await keys()).toContain('total')

    await typed('conso')
    await shows('#printed').toContain('conso is not defined')
    await shows('#kept').toBe(printed)

    await typed('console.log(1)')
    await shows('#printed').toBe(`1\n${printed}`)
    await shows('#kept').toBe('')
    expect(await page.locator('.stale:visible').count()).toBe(0)
  })

  test('hover gives true types, and a wrong operand is an error at its place', async () => {
    await choose('units')
    await shows('#printed').toBe('90 km/h')
    const formula = page.locator('#source .cm-line', { hasText: 'const speed' })
    await formula.hover({ position: { x: 70, y: 10 } })
    await shows('.hover').toBe('const speed: Quantity<"km/h">')
    await formula.getByText('/', { exact: true }).hover()
    await shows('.hover').toMatch(/^\(method\) Quantity.*other: Quantity<"h">/)
    const source = sample('units').replace('distance / time', 'distance + time')
    await write(source)
    await shows('#check-status').toBe('1 problem')
    const line = source.split('\n').indexOf('const speed = distance + time') + 1
    expect(await textOf('#problems')).toMatch(new RegExp(`^${line}:\\d+ error[^]*Quantity<"h">`))
  })

  test('the picture follows an edit', async () => {
    await write(sample('graph').replace(".define('tax'", ".define('tip', () => 1)$&"))
    await expect.poll(keys).toEqual(expect.arrayContaining(['goods', 'tip', 'total']))
    await write('console.log(1)')
    await expect.poll(keys).toEqual([])
  })

  test.each([
    ["'use operator overloading'\nconsole.log(1 +)", /main\.ts:2:16.*\[syntax-error\]/],
    ["'use operator overloadin'\nconsole.log(1)", /main\.ts:1:1.*use operator overloading/],
    ['console.log(1 +)', /Expression expected/],
    ["import 'three'", /no module 'three'. Import one of/],
    ["setTimeout(() => { throw new RangeError('late') })", /Uncaught RangeError: late/],
    ["void Promise.reject(new Error('lost'))", /Uncaught Error: lost/],
  ])('a mistake is explained: %j', async (source, message) => {
    await write(source)
    await shows('#printed').toMatch(message)
    await shows('#run-status').toMatch(/Not run|Failed/)
  })

  test('text beyond ASCII keeps its places, and top-level await works', async () => {
    await write(`'use operator overloading'
const π = { [Symbol.for('+')]: (text: string) => '😀' + text }
console.log(await new Promise((resolve) => setTimeout(resolve, 50, π + 'é')))`)
    await shows('#printed').toBe('😀é')
    await shows('#run-status').toBe('Finished')
  })
})

test('after code too deep for the browser, the next edit works', async () => {
  // Whether this depth overflows may depend on what the engine has optimised, so the page is new.
  const warm = page
  page = await browser.newPage()
  page.on('pageerror', (error) => faults.push(error.message))
  onTestFinished(() => page.close().finally(() => (page = warm)))
  await page.goto(site.url)
  await shows('#check-status').toBe('No problems')

  await write(`'use operator overloading'\nconsole.log(${'('.repeat(900)}1${')'.repeat(900)})`)
  await shows('#printed').toContain('split the deepest expression')
  await shows('#compiled-status').toBe('Not compiled')
  await write("'use operator overloading'\nconsole.log(2 ** 3)")
  await shows('#printed').toBe('8')
  await shows('#check-status').toBe('No problems')
})

test('the console groups, counts and times', async () => {
  await write(
    "console.group('g'); console.count(); console.count(); console.groupEnd()\nconsole.time(); console.timeEnd()",
  )
  await shows('#printed').toMatch(/^g\n {2}default: 1\n {2}default: 2\ndefault: [\d.]+ ms$/)
})

test('the folder holds the notices of the packages in it', () => {
  const notices = readFileSync(join(FOLDER, 'dist/licences.txt'), 'utf8')
  expect(notices).toMatch(/^typescript [\d.]+ \(Apache-2.0\)\s+Apache License/m)
  expect(notices).toMatch(/^@codemirror\/view [\d.]+ \(MIT\)/m)
})

describe('the sandbox', () => {
  test('the program has no page, no storage and no network', async () => {
    const address = `${site.url}from-the-program`
    await write(`
const attempts = {
  storage: () => indexedDB.open('any'),
  fetch: () => fetch('${address}', { mode: 'no-cors' }),
  script: () => importScripts('${address}'),
}
console.log(origin, typeof document, typeof parent)
for (const [name, attempt] of Object.entries(attempts)) {
  try { await attempt(); console.log(name, 'allowed') } catch { console.log(name, 'refused') }
}`)
    await shows('#printed').toBe(
      'null undefined undefined\nstorage refused\nfetch refused\nscript refused',
    )
    expect(site.requests.filter((path) => path.includes('from-the-program'))).toEqual([])
  })

  test('an endless loop is stopped, and the next program runs', async () => {
    await write("console.log('before'); for (;;);")
    await shows('#run-status').toBe('Stopped after 5 seconds')
    expect(await textOf('#printed')).toBe('before')
    await expect.poll(() => page.workers().length).toBe(1)
    await write("for (;;) console.log('again')")
    await shows('#run-status').toBe('Stopped after 1000 lines')
    expect(await page.locator('#printed div').count()).toBe(1000)
  })

  test('printed text, keys and messages stay text', async () => {
    const markup = '"><img src=x><b>bold</b>'
    await write(`'use computation graph'
import { createGraph } from 'unplugin-formula/graph'
createGraph().define('${markup}', () => 1)
const wrong: 0 = '${markup}' as const
const holder: { '${markup}': 1 } = {}
console.log('${markup}')`)
    await shows('#printed').toBe(markup)
    await shows('#problems').toContain('<b>bold</b>')
    expect(await keys()).toEqual([markup])
    expect(await page.locator('main :is(b, img[src=x])').count()).toBe(0)
  })
})

describe('a link', () => {
  test('carries source and options, and runs only when asked', async () => {
    const source = "console.log('shared ✓')"
    await write(source)
    await page.selectOption('#equality', 'loose')
    await page.click('#share')
    await shows('#notice').toBe('The link is copied.')
    const link = await page.evaluate(() => navigator.clipboard.readText())

    await page.goto('about:blank')
    await page.goto(link)
    await shows('#check-status').toBe('No problems')
    expect(await textOf('#source .cm-content')).toBe(source)
    expect(await page.inputValue('#equality')).toBe('loose')
    await write(`${source}; const edited: string = 1`)
    await shows('#check-status').toBe('1 problem')
    expect(await textOf('#run-status')).toBe('Not run yet')
    expect(await textOf('#notice')).toContain('press Run')
    expect(page.frames()).toHaveLength(1)
    await page.click('#run')
    await shows('#printed').toBe('shared ✓')
  })

  test('is held in a page that is already open, and Back returns to it', async () => {
    await page.goto(site.url + linkTo({ source: sample('graph'), options: { strict: 'odd' } }))
    await expect.poll(keys).toContain('total')
    expect(await textOf('#run-status')).toBe('Not run yet')
    await choose('units')
    await shows('#printed').toBe('90 km/h')
    await page.goBack()
    await shows('#run-status').toBe('Not run yet')
    expect(await keys()).toContain('total')
  })

  test.each([
    ['cut short', linkTo({ source: sample('graph') }).slice(0, -9)],
    ['too large', linkTo({ source: ' '.repeat(2_000_000) })],
  ])('says so when it is %s', async (_, fragment) => {
    await choose('units')
    await shows('#notice').toBe('')
    await page.goto(site.url + fragment)
    await shows('#notice').toContain('cut short or damaged')
    await shows('#printed').toContain('each month')
  })
})

test('the keyboard reaches everything, and gives types and completions', async () => {
  await write(`'use operator overloading'\n${sample('vectors')}const sum = start + gravity\nsum`)
  await shows('#type').toBe('const sum: Vec')
  await page.keyboard.type('.')
  await shows('.cm-tooltip-autocomplete').toMatch(/^x\ny/)
  await page.keyboard.type('z')
  await shows('#check-status').toBe('1 problem')
  await shows('#problems').toContain("'z'")

  await page.focus('#sample')
  const stops = []
  for (let step = 0; step < 10; step++) {
    await page.keyboard.press('Tab')
    stops.push(await page.evaluate(() => document.activeElement.closest('[id]').id))
  }
  expect(stops.join(' ')).toBe(
    'share run strict equality optimize symbolsNamespace source problems printed compiled',
  )
})

test('a narrow screen has every pane at full width, and no sideways scroll', async () => {
  await page.setViewportSize({ width: 320, height: 640 })
  await choose('graph')
  await shows('#printed').toContain('total: 224')
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(320)
  for (const pane of ['#source', '#printed', '#graph', '#compiled']) {
    const { width, height } = await page.locator(pane).boundingBox()
    expect([pane, width, height > 60]).toEqual([pane, 320, true])
  }
})
