import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { defineConfig, type MarkdownEnv, type MarkdownRenderer } from 'vitepress'
import { DIST, HERE, ROOT, STAGE } from '../pages.ts'
import { githubSlug, readAsGitHubDoes } from './markdown.ts'
import { apiSidebar, manualSidebar } from './sidebar.ts'

const { name, description }: Record<'name' | 'description', string> = JSON.parse(
  readFileSync(join(ROOT, 'package.json'), 'utf8'),
)

export default defineConfig({
  title: name,
  description,
  srcDir: STAGE,
  outDir: DIST,
  cacheDir: join(HERE, '.tmp/cache'),
  head: [['link', { rel: 'icon', href: 'data:,' }]],
  markdown: {
    anchor: { slugify: githubSlug },
    attrs: { disable: true },
    languageAlias: { mjs: 'js', cjs: 'js' },
    config: readAsGitHubDoes,
  },
  // The search index is one large file, which loads only when the search is opened.
  vite: { build: { chunkSizeWarningLimit: 2000 } },
  transformPageData({ relativePath, frontmatter }) {
    if (relativePath.startsWith('api/')) frontmatter.pageClass = 'api'
  },
  themeConfig: {
    outline: [2, 3],
    nav: [
      { text: 'Guides', link: '/docs/guides/tutorial', activeMatch: '/guides/' },
      { text: 'Reference', link: '/docs/reference/operators', activeMatch: '/reference/' },
      { text: 'API', link: '/api/', activeMatch: '^/api/' },
      // A target makes the browser load the page, which VitePress's router does not know.
      { text: 'Playground', link: '/playground/', target: '_self' },
    ],
    sidebar: { '/api/': apiSidebar(), '/': manualSidebar() },
    search: { provider: 'local', options: { detailedView: true, _render: renderForSearch } },
  },
})

/** The API's deeper headings, such as "Parameters", repeat hundreds of times and would bury results. */
function renderForSearch(
  source: string,
  env: MarkdownEnv,
  md: Pick<MarkdownRenderer, 'render'>,
): string {
  const isApi = env.relativePath.startsWith('api/')
  return md.render(isApi ? source.replace(/^#{4,} /gm, '') : source, env)
}
