import { defineConfig } from 'tsup'
import { entries } from './scripts/entries.ts'

/** Files that are loaded by their path, and not through `exports`. */
const programs = {
  'bun-hooks': 'src/hosts/adapters/bun.ts',
  'component-check': 'typescript-plugin/frameworks/child.ts',
  'dts-hook': 'src/cli/dts/hook.ts',
  'inspect-type-worker': 'typescript-plugin/fronts/inspect-type/worker.ts',
  cli: 'src/cli/main.ts',
}

export default defineConfig({
  entry: Object.fromEntries([
    ...entries.map(({ name, source }) => [name, source]),
    ...Object.entries(programs),
  ]),
  format: 'esm',
  target: 'es2022',
  removeNodeProtocol: false,
  silent: true,
})
