import { dirname } from 'node:path'
import { install } from '../../scripts/install.ts'

install(dirname(import.meta.dirname))
const { build } = await import('vite')

await build({ root: import.meta.dirname, logLevel: 'warn' })
await import(new URL('dist/main.js', import.meta.url).href)
