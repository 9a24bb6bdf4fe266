import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { expect, test } from 'vitest'
import { openPage } from '../support/browser.js'
import { formulaIn, GRAPH } from './support.js'

const MARKUP = `</script><img src=x onerror="document.title='run'">`

test('a page of 1,000 nodes folds, can be searched, and shows markup as text', async () => {
  const formula = formulaIn({
    'a.js': `${GRAPH}export const g = createGraph()
      g.define('n0', ({ text }) => text, { label: ${JSON.stringify(MARKUP)} })
      for (let i = 1; i < 1000; i++)
        g.define('n' + i, () => i * 7, { deps: ['n' + (i - 1), 'n' + (i >> 1)], label: 'Rule ' + i })`,
  })
  const flags = ['--html', 'a.html', '--params', JSON.stringify({ text: MARKUP })]
  expect(formula('run', 'a.js', ...flags)).toMatchObject({ status: 0, stdout: '6993\n' })
  const { page, problems } = await openPage(pathToFileURL(join(formula.cwd, 'a.html')).href)
  await page.setViewportSize({ width: 375, height: 700 })
  const shown = (text) => page.locator('summary:visible', { hasText: text }).count()

  expect([await shown('Rule 998 '), await shown('Rule 995 ')]).toEqual([1, 0])
  await page.fill('input', 'RULE 995')
  expect([await shown('Rule 995 '), await shown('Rule 499 ')]).toEqual([1, 0])
  await page.fill('input', 'onerror')
  await page.locator('a:visible').first().click()
  expect(await page.locator(':target > summary').innerText()).toContain(MARKUP)
  expect([await page.locator('img').count(), await page.title()]).toEqual([
    0,
    'Explanation of Rule 999',
  ])

  await page.click('#unfold')
  expect(await page.locator('details[open]').count()).toBe(1000)
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(375)
  await page.click('#fold')
  expect([await shown('Rule 998 '), problems]).toEqual([0, []])
})
