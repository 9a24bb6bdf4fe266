// Takes docs/images/terrain.png. The page times itself, so run this on a quiet machine.
import { join } from 'node:path'
import { launch, settled } from './browser.ts'

const path = join(import.meta.dirname, '../../docs/images/terrain.png')
const { browser, url, close } = await launch()
try {
  const page = await browser.newPage({ viewport: { width: 1280, height: 900 } })
  await page.goto(url)
  await settled(page)
  // The first measurement competes with the browser's own start-up.
  await page.click('#race button')
  await settled(page)
  await page.mouse.move(0, 0)
  await page.locator('#terrain').screenshot({ path })
  console.log(await page.innerText('#race'))
} finally {
  await close()
}
