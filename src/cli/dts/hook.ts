// Preloaded by `formula dts` into a build tool, with its workers and child processes.
import { writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { interceptTypeScript } from '../../../typescript-plugin/engines/classic/intercept.js'
import type { TypeScript } from '../../../typescript-plugin/engines/classic/typescript.js'
import type { withOperators } from '../../../typescript-plugin/service/hosted/compiler.js'

/**
 * Loads our compiler on demand. Every child process runs this hook, and most never load TypeScript.
 */
function wrap(typescript: TypeScript): TypeScript {
  const make: typeof withOperators = createRequire(import.meta.url)(
    './typescript-plugin/with-operators.cjs',
  )
  return make(typescript, () => writeFileSync(process.env.FORMULA_DTS!, ''))
}

// Under Plug'n'Play, `require` gets an ES module only if it has been imported before.
if (process.versions.pnp) await import('oxc-parser')

interceptTypeScript({ requests: /^typescript$|[\\/]lib[\\/]typescript\.js$/, wrap })
