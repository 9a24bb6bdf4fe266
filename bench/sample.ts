// Calls a module's `run()` for some milliseconds, and prints its first call, its quickest
// call and its result.
import { pathToFileURL } from 'node:url'

const [file, duration] = process.argv.slice(2)
const { run } = await import(pathToFileURL(file!).href)
const until = performance.now() + Number(duration)
const begun = performance.now()
const result = await run()
const first = performance.now() - begun
let value = Infinity
while (performance.now() < until || (value === Infinity && Number(duration) >= 0)) {
  const start = performance.now()
  await run()
  value = Math.min(value, performance.now() - start)
}
console.log(JSON.stringify({ first, value, result }))
