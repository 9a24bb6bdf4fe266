import { execFileSync } from 'node:child_process'
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { programPath } from '../measure.ts'

const FILES = 1000

/** About 50 lines of ordinary TypeScript. */
const moduleText = (n) =>
  Array.from(
    { length: 6 },
    (_, i) => `
function price${i}(items: { cost: number; label: string }[], discount: number): string {
  let total = ${n}
  for (const { cost, label } of items) {
    if (label.startsWith('sale-${n}-${i}')) total += cost * (1 - discount)
  }
  return \`\${items.length} items cost \${total.toFixed(${i})}\`
}`,
  ).join('\n') + '\nexport default [price0, price1, price2, price3, price4, price5]\n'

export default [
  {
    name: 'Vite build of 1,000 unmarked files',
    limit: 1.05,
    rounds: 15,
    variants(folder) {
      let main = ''
      for (let n = 0; n < FILES; n++) {
        writeFileSync(join(folder, `m${n}.ts`), moduleText(n))
        main += `import m${n} from './m${n}.ts'\nconsole.log(m${n})\n`
      }
      writeFileSync(join(folder, 'main.ts'), main)
      const build =
        (...args) =>
        () =>
          JSON.parse(execFileSync(process.execPath, [programPath('vite-build.mjs'), ...args]))
      return { 'with the plugin': build(folder, 'plugin'), 'without it': build(folder) }
    },
  },
]
