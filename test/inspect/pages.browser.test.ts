import { execFileSync } from 'node:child_process'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { expect, test } from 'vitest'
import { install } from '../../scripts/install.ts'
import { toMermaid, toSvg } from '../../src/inspect/index.js'
import { project, ROOT } from '../support/run.js'
import { awkwardChain, LABELS } from './samples.js'

const TOOLS = join(ROOT, 'test/inspect/tools')

/** What the body of an async function gives in Chromium, with `input` as its parameter. */
function inBrowser(body, input, head = '') {
  const folder = project({
    'index.html': `<meta charset="utf-8">${head}<body><script src="main.js"></script>`,
    'main.js': `(async (input) => { ${body} })(${JSON.stringify(input)}).catch(String)
      .then((result) => (document.body.textContent = encodeURIComponent(JSON.stringify(result))))`,
  })
  const flags = ['--headless', '--no-sandbox', '--virtual-time-budget=60000', '--dump-dom']
  const args = [...flags, `--user-data-dir=${join(folder, 'profile')}`, join(folder, 'index.html')]
  const page = execFileSync(process.env.CHROMIUM ?? 'chromium', args, {
    encoding: 'utf8',
    stdio: 'pipe',
  })
  return JSON.parse(decodeURIComponent(/<body>([^<]*)/.exec(page)[1]))
}

test('Mermaid draws every key as its text', () => {
  install(TOOLS)
  const library = pathToFileURL(join(TOOLS, 'node_modules/mermaid/dist/mermaid.min.js'))
  const labels = inBrowser(
    `document.body.innerHTML = (await mermaid.render('chart', input)).svg
    // Mermaid wraps a long label at spaces, with one child node for each line.
    return [...document.querySelectorAll('.node')].map((node) =>
      [...node.querySelector('text').childNodes].map((line) => line.textContent).join(' '))`,
    toMermaid(awkwardChain, { title: '<b>"', highlight: ['end'] }),
    `<script src="${library}"></script>`,
  )
  expect(labels.toSorted()).toEqual(LABELS.toSorted())
})

test('the SVG is well-formed, and each key is text that fits its box', () => {
  const nodes = inBrowser(
    `const parsed = new DOMParser().parseFromString(input, 'image/svg+xml')
    if (parsed.querySelector('parsererror')) return 'malformed'
    document.body.innerHTML = input
    return [...document.querySelectorAll('.node')].map(({ dataset, children: [box, text] }) =>
      [dataset.key, text.textContent, text.getBBox().width < box.getBBox().width])`,
    toSvg(awkwardChain, { title: '<b>"' }),
  )
  expect(nodes).toEqual(LABELS.map((label) => [label, label, true]))
})
