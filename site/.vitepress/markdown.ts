// The pages are written to be read in the repository. These rules make them read the same here.
import { existsSync } from 'node:fs'
import { dirname, join } from 'node:path'
import type { MarkdownRenderer } from 'vitepress'
import { ROOT, STAGE, stagedName } from '../pages.ts'

type Token = ReturnType<MarkdownRenderer['parse']>[number]

/** A table with more columns holds figures, which are easier to compare side by side. */
const MOST_COLUMNS_IN_A_CARD = 4

export const githubSlug = (heading: string) =>
  heading
    .toLowerCase()
    .replace(/[^\p{L}\p{N}_ -]/gu, '')
    .replaceAll(' ', '-')

export function readAsGitHubDoes(md: MarkdownRenderer): void {
  md.core.ruler.push('repository-links', ({ tokens, env }) => {
    for (const { children } of tokens) {
      if (children && env.relativePath) mendLinks(children, dirname(env.relativePath))
    }
  })
  md.core.ruler.push('column-labels', ({ tokens }) => labelCells(tokens))
  // Vue would evaluate `{{ … }}` in a page's text.
  for (const name of ['text', 'code_inline']) {
    const render = md.renderer.rules[name]!
    md.renderer.rules[name] = (...args) => render(...args).replaceAll('{{', '{<!---->{')
  }
}

/** A link to a file that the site does not publish, such as an example's folder, becomes text. */
function mendLinks(tokens: Token[], folder: string): void {
  for (const [index, token] of tokens.entries()) {
    const href = token.type === 'link_open' && token.attrGet('href')
    if (!href || /^(?:#|\w+:)/.test(href)) continue
    token.attrSet('href', stagedName(href))
    const [target = ''] = href.split('#')
    const path = join(folder, target)
    const isPage = path.endsWith('.md') && existsSync(join(STAGE, folder, stagedName(target)))
    // A link to nothing at all is left for VitePress, which stops the build.
    if (isPage || !existsSync(join(ROOT, path))) continue
    const close = tokens.slice(index).find(({ type }) => type === 'link_close')!
    for (const end of [token, close]) Object.assign(end, { type: 'text', content: '' })
  }
}

/** Gives each cell its column's heading, which the style sheet shows on a phone. */
function labelCells(tokens: Token[]): void {
  let headings: string[] = []
  let column = 0
  for (const [index, token] of tokens.entries()) {
    if (token.type === 'table_open') headings = []
    else if (token.type === 'tr_open') column = 0
    else if (token.type === 'th_open') {
      headings.push(tokens[index + 1]!.children!.map(({ content }) => content).join(''))
    } else if (token.type === 'td_open' && headings.length <= MOST_COLUMNS_IN_A_CARD) {
      token.attrSet('data-column', headings[column++]!)
    }
  }
}
