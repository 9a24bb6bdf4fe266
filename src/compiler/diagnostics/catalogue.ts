import { cliDiagnostics } from './cli.js'
import { componentTypeDiagnostics } from './component-types.js'
import { componentDiagnostics } from './components.js'
import { graphDiagnostics } from './graphs.js'
import { hostDiagnostics } from './hosts.js'
import { loadingDiagnostics } from './loading.js'
import { pitfallDiagnostics } from './pitfalls.js'
import { projectDiagnostics } from './projects.js'
import { setupDiagnostics } from './setup.js'
import { sourceDiagnostics } from './source.js'
import { typeDiagnostics } from './types.js'

/** Everything that can be reported, by code. Bundlers, editors, the CLI and the docs read this. */
export const catalogue = {
  ...sourceDiagnostics,
  ...graphDiagnostics,
  ...typeDiagnostics,
  ...pitfallDiagnostics,
  ...hostDiagnostics,
  ...cliDiagnostics,
  ...projectDiagnostics,
  ...loadingDiagnostics,
  ...componentDiagnostics,
  ...componentTypeDiagnostics,
  ...setupDiagnostics,
} as const

export type DiagnosticCode = keyof typeof catalogue
