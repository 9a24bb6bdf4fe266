import { readFileSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { build } from 'esbuild'
import formula from 'unplugin-formula/esbuild'
import { expect, test } from 'vitest'
import { compileScript, parse } from 'vue/compiler-sfc'
import { openPage } from '../support/browser.js'
import { project, ROOT } from '../support/run.js'

const guide = readFileSync(join(ROOT, 'docs/guides/frameworks.md'), 'utf8')
const samples = Object.fromEntries(
  [...guide.matchAll(/^```\w+\n((?:\/\/|<!--) (\S+)[^]*?)^```/gm)].map(([, code, name]) => [
    name,
    code,
  ]),
)

const APPS = {
  React: {
    'server.js': `import { createElement } from 'react'
      import { renderToString } from 'react-dom/server'
      import Cart from './Cart.jsx'
      export const render = (price) => renderToString(createElement(Cart, { price }))`,
    'client.js': `import { createElement, StrictMode, useEffect } from 'react'
      import { hydrateRoot } from 'react-dom/client'
      import Cart from './Cart.jsx'
      const App = () => (useEffect(() => void (window.isReady = true)), createElement(Cart, { price: 20 }))
      hydrateRoot(document.querySelector('main'), createElement(StrictMode, null, createElement(App)))`,
  },
  Vue: {
    'component.js': compileScript(parse(samples['Cart.vue']).descriptor, {
      id: 'a',
      inlineTemplate: true,
    }).content,
    'server.js': `import { createSSRApp } from 'vue'
      import { renderToString } from 'vue/server-renderer'
      import Cart from './component.js'
      export const render = (price) => renderToString(createSSRApp(Cart, { price }))`,
    'client.js': `import { createSSRApp } from 'vue'
      import Cart from './component.js'
      createSSRApp(Cart, { price: 20 }).mount('main')
      window.isReady = true`,
  },
}

test.each(Object.keys(APPS))(
  "the guide's %s recipe renders on a server, and then updates",
  async (name) => {
    const folder = project({ ...samples, ...APPS[name] })
    const common = { absWorkingDir: folder, bundle: true, jsx: 'automatic', plugins: [formula()] }
    const flags = ['OPTIONS_API', 'PROD_DEVTOOLS', 'PROD_HYDRATION_MISMATCH_DETAILS']
    const define = Object.fromEntries(flags.map((flag) => [`__VUE_${flag}__`, 'false']))
    await build({ ...common, entryPoints: ['client.js'], outfile: 'page.js', define })
    await build({
      ...common,
      entryPoints: ['server.js'],
      outfile: 'server.cjs',
      platform: 'node',
      packages: 'external',
    })
    const { render } = createRequire(import.meta.url)(join(folder, 'server.cjs'))
    expect(await render(8)).toContain('<output>10</output>')
    const html = await render(20)
    expect(html).toContain('<output>25</output>')

    writeFileSync(join(folder, 'index.html'), `<main>${html}</main><script src="page.js"></script>`)
    const { page, problems } = await openPage(pathToFileURL(join(folder, 'index.html')).href)
    await page.waitForFunction('window.isReady')
    for (const count of [4, 2]) {
      await page.fill('input', String(count))
      await expect.poll(() => page.textContent('output')).toBe(String(count * 25))
    }
    expect(problems).toEqual([])
  },
)
