import { existsSync, readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { expect, test } from 'vitest'
import { diagnosticsPage } from '../../scripts/diagnostics-page.ts'
import { ROOT } from '../support/run.js'
import { DOCS, PAGES } from './pages.js'

const read = (page) => readFileSync(join(ROOT, page), 'utf8')

test('the diagnostics page is current: run `npm run docs` if it is not', async () => {
  expect(read('docs/reference/diagnostics.md')).toBe(await diagnosticsPage())
})

test("every page starts a row of the README's tables, which become the site's sidebar", () => {
  const listed = read('README.md').match(/(?<=^\| \[[^\]]+\]\()[^)]+/gm)
  expect(DOCS.filter((page) => !listed.includes(page))).toEqual([])
})

test.each(PAGES)('the links of %s lead somewhere', (page) => {
  const prose = read(page).replace(/```[^]*?```|`.*?`/g, '')
  const broken = [...prose.matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].filter(
    ([, path, anchor]) => {
      const target = path ? join(dirname(page), path) : page
      if (!existsSync(join(ROOT, target))) return true
      const slug = (heading) =>
        heading
          .toLowerCase()
          .replace(/[^\w -]/g, '')
          .replaceAll(' ', '-')
      return (
        anchor &&
        !read(target)
          .match(/(?<=^#+ ).*/gm)
          .map(slug)
          .includes(anchor)
      )
    },
  )
  expect(broken.map(([link]) => link)).toEqual([])
})
