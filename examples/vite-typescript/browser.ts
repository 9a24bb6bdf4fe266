import { chromium, type Page } from 'playwright-core'
import { build, preview } from 'vite'

/** Builds the page, serves it on a free loopback port, and starts Chromium. */
export async function launch() {
  const root = import.meta.dirname
  await build({ root, logLevel: 'warn' })
  const browser = await chromium.launch({
    executablePath: process.env.CHROMIUM ?? '/usr/bin/chromium',
  })
  const server = await preview({ root, preview: { host: '127.0.0.1', port: 0 } })
  return {
    browser,
    url: server.resolvedUrls!.local[0]!,
    close: () => Promise.all([browser.close(), server.close()]),
  }
}

/** Waits until the page has its fonts and has finished measuring. */
export async function settled(page: Page): Promise<void> {
  await page.waitForSelector('#race[aria-busy=false]', { timeout: 120_000 })
  await page.evaluate(() => document.fonts.ready)
}
