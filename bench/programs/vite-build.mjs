// Builds a folder with Vite, and prints the time taken, with the plugin's own loading counted in.
import { createHash } from 'node:crypto'
import { join } from 'node:path'
import { build } from 'vite'

const [root, withPlugin] = process.argv.slice(2)
const start = performance.now()
const plugins = withPlugin ? [(await import('unplugin-formula/vite')).default()] : []
const { output } = await build({
  root,
  plugins,
  configFile: false,
  logLevel: 'error',
  build: { write: false, rolldownOptions: { input: join(root, 'main.ts') } },
})
const value = performance.now() - start
const result = createHash('sha256').update(output[0].code).digest('hex')
console.log(JSON.stringify({ value, result }))
