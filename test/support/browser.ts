import { createRequire } from 'node:module'
import { join } from 'node:path'
import { onTestFinished } from 'vitest'
import { install } from '../../scripts/install.ts'
import { ROOT } from './run.js'

const PLAYGROUND = join(ROOT, 'playground')

export function launchBrowser(args: string[] = []) {
  install(PLAYGROUND)
  const { chromium } = createRequire(join(PLAYGROUND, 'package.json'))('playwright-core')
  return chromium.launch({ executablePath: process.env.CHROMIUM ?? '/usr/bin/chromium', args })
}

/** Opens a page for one test. `problems` collects its errors and warnings. */
export async function openPage(url) {
  const browser = await launchBrowser()
  onTestFinished(() => browser.close())
  const page = await browser.newPage()
  const problems = []
  page.on('pageerror', (error) => problems.push(error.message))
  page.on('console', (message) => {
    if (/error|warning/.test(message.type())) problems.push(message.text())
  })
  await page.goto(url, { timeout: 120_000 })
  return { page, problems }
}
