import { execFileSync } from 'node:child_process'
import { mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { programPath } from '../measure.ts'

const PACKAGES = 100
const FILES = 10

/** The quoted name of a hook gets a file past the bundler's filter, as React's own files do. */
const moduleText = (n) =>
  Array.from(
    { length: 12 },
    (_, i) => `
export function total${i}(items, rate) {
  if (!items) throw new TypeError('${n % 50 === 0 ? 'useLayoutEffect' : 'items'}')
  return items.reduce((sum, { cost }) => sum + cost * rate, ${n})
}`,
  ).join('\n')

export default [
  {
    name: 'Vite build of 1,000 unmarked files in packages, with an options file',
    limit: 1.05,
    rounds: 15,
    variants(folder) {
      let main = ''
      for (let p = 0; p < PACKAGES; p++) {
        const home = join(folder, 'node_modules', `p${p}`)
        mkdirSync(home, { recursive: true })
        let index = ''
        for (let f = 0; f < FILES; f++) {
          writeFileSync(join(home, `m${f}.js`), moduleText(p * FILES + f))
          index += `export * as m${f} from './m${f}.js'\n`
        }
        writeFileSync(join(home, 'index.js'), index)
        main += `import * as p${p} from 'p${p}'\nconsole.log(p${p})\n`
      }
      writeFileSync(join(folder, 'main.ts'), main)
      writeFileSync(join(folder, 'formula.config.json'), '{ "strict": "always" }')
      const build = (...args) =>
        JSON.parse(execFileSync(process.execPath, [programPath('vite-build.mjs'), folder, ...args]))
      return { 'with the plugin': () => build('plugin'), 'without it': () => build() }
    },
  },
]
