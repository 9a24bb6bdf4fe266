import type { Trail } from '../../engines/files.js'
import type { Installation } from '../../engines/installation.js'
import type { Problem } from '../../engines/problems.js'
import type { EjectReply, EjectRequest } from '../../rewrites/eject-program.js'

/** The request to the child process that runs a framework's checker. */
export interface Request {
  framework: 'svelte' | 'astro'
  config: string
  /** The path of the tool's `package.json`. */
  tool: string
  installation: Installation
  /** The project's own scripts and components. */
  checked: string[]
  replyPath: string
  eject?: EjectRequest | undefined
}

export interface Reply {
  /** Absent if the tool did not finish. */
  problems?: Problem[]
  /** One for each language service that the tool made. */
  ejected?: EjectReply[] | undefined
  failure?: string
  trail: Trail
}
