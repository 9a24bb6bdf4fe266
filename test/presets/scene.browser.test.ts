import { join } from 'node:path'
import { build, preview } from 'vite'
import { expect, onTestFinished, test } from 'vitest'
import { EXAMPLES, installExamples } from '../examples/support.js'
import { launchBrowser } from '../support/browser.js'
import { project } from '../support/run.js'

/** How many pixels of a picture are of each colour. It runs in the page. */
async function census(base64) {
  const picture = await createImageBitmap(
    await (await fetch(`data:image/png;base64,${base64}`)).blob(),
  )
  const context = new OffscreenCanvas(picture.width, picture.height).getContext('2d')
  context.drawImage(picture, 0, 0)
  const { data } = context.getImageData(0, 0, picture.width, picture.height)
  const counts = { warm: 0, cool: 0, lightTile: 0, darkTile: 0 }
  for (let at = 0; at < data.length; at += 4) {
    const [red, , blue] = data.subarray(at, at + 3)
    if (red > blue + 80) counts.warm++
    else if (blue > red + 80) counts.cool++
    else if (red > 185) counts.lightTile++
    else if (red > 130) counts.darkTile++
  }
  return counts
}

test('the three.js example draws its shaders, and moves', async () => {
  installExamples()
  const config = {
    root: join(EXAMPLES, 'three'),
    logLevel: 'error',
    build: { outDir: project({}) },
  }
  await build(config)
  const server = await preview({ ...config, preview: { host: '127.0.0.1', port: 0 } })
  onTestFinished(() => server.close())
  const browser = await launchBrowser(['--enable-unsafe-swiftshader'])
  onTestFinished(() => browser.close())

  const page = await browser.newPage({ viewport: { width: 600, height: 400 } })
  page.setDefaultTimeout(120_000)
  const errors = []
  page.on('pageerror', (error) => errors.push(error.message))
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()))
  await page.goto(server.resolvedUrls.local[0])
  const look = async () => page.evaluate(census, (await page.screenshot()).toString('base64'))

  await expect.poll(async () => (await look()).warm, { timeout: 120_000 }).toBeGreaterThan(500)
  const first = await look()
  expect(first.cool).toBeGreaterThan(500)
  expect(Math.min(first.lightTile, first.darkTile)).toBeGreaterThan(10_000)
  await expect.poll(look, { timeout: 60_000 }).not.toEqual(first)
  expect(errors).toEqual([])
})
