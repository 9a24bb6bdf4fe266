// Each watcher must hear of a formula.config.json that changes or is new.
import { symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { rollup } from 'rollup'
import { createServer } from 'vite'
import { expect, onTestFinished, test, vi } from 'vitest'
import formula from '../../src/hosts/index.js'
import { writeFiles } from '../support/pack.js'
import { MARK, project, ROOT } from '../support/run.js'
import { compilerProject, run } from './support.js'

const MAIN = `${MARK}console.log({ [Symbol.for('==')]: () => true } == 1)`
const LOOSE = { 'formula.config.json': '{ "equality": "loose" }' }

test("Rollup's watch, for a file that was excluded", async () => {
  const folder = compilerProject({
    'main.js': MAIN,
    'formula.config.json': '{ "exclude": "main.js" }',
    'run.js': `import { writeFileSync } from 'node:fs'
      import { watch } from '${join(ROOT, 'node_modules/rollup/dist/es/rollup.js')}'
      import formula from 'unplugin-formula/rollup'
      let count = 0
      watch({ input: 'main.js', output: { dir: 'out' }, plugins: [formula()], onwarn() {} }).on('event', async ({ code }) => {
        if (code !== 'END') return
        await import('./out/main.js?' + count)
        if (count++) process.exit()
        setTimeout(writeFileSync, 500, 'formula.config.json', '{ "equality": "loose" }')
        setTimeout(process.exit, 20_000)
      })`,
  })
  expect(run(folder, process.execPath, 'run.js')).toBe('false\ntrue')
})

test("Vite's dev server, for a new file", async () => {
  const root = project({ 'main.js': MAIN })
  const config = {
    root,
    configFile: false,
    logLevel: 'silent',
    server: { middlewareMode: true, ws: false },
  }
  const server = await createServer({ ...config, plugins: [formula.vite()] })
  onTestFinished(() => server.close())
  const code = async () => (await server.transformRequest('/main.js')).code
  await vi.waitFor(() => expect(server.watcher.getWatched()[root]).toContain('main.js'))
  expect(await code()).not.toContain('_op')
  writeFiles(root, LOOSE)
  await vi.waitFor(async () => expect(await code()).toContain('_op'), 20_000)
})

test('globs match under a root that is reached through a link', async () => {
  const folder = project({
    'real/src/main.js': MAIN,
    'real/formula.config.json': '{ "include": "src/**", "equality": "loose" }',
  })
  symlinkSync('real', join(folder, 'link'))
  const plugin = formula.rollup()
  const linked = {
    ...plugin,
    buildStart: () => plugin.buildStart.call({}, { cwd: join(folder, 'link') }),
  }
  const build = await rollup({ input: join(folder, 'link/src/main.js'), plugins: [linked] })
  expect((await build.generate({})).output[0].code).toContain('_op')
})
