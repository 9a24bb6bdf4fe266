import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import type { DefaultTheme } from 'vitepress'
import { STAGE } from '../pages.ts'

const read = (page: string) => readFileSync(join(STAGE, page), 'utf8')

function linkIn(text: string, folder: string) {
  const [, title, path] = /\[(.+?)\]\((.+?)\)/.exec(text) ?? []
  if (!title || !path) throw new Error(`The sidebar row has no Markdown link: ${text}`)
  return { text: title.replaceAll('`', ''), link: folder + path.replace(/README\.md$/, '') }
}

/** Each table under the README's "Manual" is a group, named by its first column's heading. */
export function manualSidebar(): DefaultTheme.SidebarItem[] {
  const tables = read('index.md')
    .split(/^## Manual$/m)[1]
    ?.match(/(?:^\|.*\n)+/gm)
  if (!tables) throw new Error('README.md has no table under the heading "Manual".')
  return tables.map((table) => {
    const [heading, , ...rows] = table.trim().split('\n')
    const items = rows.map((row) => linkIn(row, '/'))
    return { text: heading!.split('|')[1]!.trim(), collapsed: false, items }
  })
}

/** The API's index page lists the entries. */
export function apiSidebar(): DefaultTheme.SidebarItem[] {
  const items = read('api/index.md')
    .match(/^- \[.*/gm)!
    .map((row) => linkIn(row, '/api/'))
    .map(({ text, link }) => ({ text: text.replace(/^[^/]+(?=\/)/, ''), link }))
  return [{ text: 'API reference', link: '/api/', items }]
}
