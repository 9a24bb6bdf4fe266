// The project's TypeScript, with operators: for the `compiler` option of ts-node and ts-jest.
import { createRequire } from 'node:module'
import { withOperators } from './service/hosted/compiler.js'

const require = createRequire(import.meta.url)

function locate(): string {
  try {
    return require.resolve('typescript', { paths: [process.cwd()] })
  } catch {
    return require.resolve('typescript')
  }
}

export default withOperators(require(locate()))
