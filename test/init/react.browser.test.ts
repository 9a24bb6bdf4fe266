import { expect, test } from 'vitest'
import { proveReact } from './programs.js'

test("Vite's react-ts, which pins a TypeScript that has no API", async () => {
  const app = await proveReact('react-ts')
  expect(JSON.parse(app.read('node_modules/typescript/package.json')).version).toMatch(/^7\.1\./)
  expect(app.run('node_modules/.bin/tsc', '--version')).toMatch(/^Version 7\.1\./)
})
