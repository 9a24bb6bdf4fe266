import { readFileSync, writeFileSync } from 'node:fs'
import { Disk, Files } from '../engines/files.js'
import { runAstroCheck } from './check/astro.js'
import { ejectHosted } from './check/eject.js'
import { Interception } from './check/interception.js'
import type { Reply, Request } from './check/messages.js'
import { runSvelteCheck } from './check/svelte.js'

const request: Request = JSON.parse(readFileSync(process.argv[2]!, 'utf8'))
const files = new Files(new Disk())
const interception = new Interception(request.installation, files)

function finish(result: Omit<Reply, 'trail'>): never {
  const { failure } = interception
  const reply: Reply = { ...(failure ? { failure } : result), trail: files.trail }
  writeFileSync(request.replyPath, JSON.stringify(reply))
  process.removeAllListeners('exit')
  // Preprocessors can keep the process alive.
  process.exit(0)
}

process.on('exit', () => finish({}))
try {
  const run = request.framework === 'svelte' ? runSvelteCheck : runAstroCheck
  const problems = await run(request, interception)
  if (!interception.host) throw new Error("It did not use TypeScript's language service.")
  const { eject } = request
  const ejected =
    eject &&
    [...interception.views.values()].map(({ typescript, projections, projected }) =>
      ejectHosted(typescript, projections, projected.getProgram()!, eject),
    )
  finish({ problems, ejected })
} catch (error) {
  finish({ failure: String((error as Error).message) })
}
