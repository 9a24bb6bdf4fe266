import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { text as readAll } from 'node:stream/consumers'
import { stripVTControlCharacters } from 'node:util'
import { upwards } from '../../../src/project/paths.js'
import { statOf, tryReadText } from '../../engines/files.js'
import type { Reply, Request } from './messages.js'
import type { ComponentOutcome, ComponentProject } from '../../service/driver.js'
import type { Tool } from './tools.js'

/**
 * Runs the checker of Svelte or Astro in a child process, which replies in a file. These tools load
 * TypeScript themselves, keep state in their modules, print and exit.
 */
export async function checkInChild(
  framework: Request['framework'],
  { config, files, installation, rootFiles, components, eject }: ComponentProject,
  tool: Tool,
): Promise<ComponentOutcome> {
  const manifest = createRequire(import.meta.url).resolve('unplugin-formula/package.json')
  const script = join(dirname(manifest), 'dist/component-check.js')
  const folder = dirname(config)
  const root = [...upwards(folder)].find((one) => statOf(join(one, 'package.json'))) ?? folder
  const scratch = mkdtempSync(join(tmpdir(), 'formula-'))
  try {
    const [asked, replyPath] = [join(scratch, 'request'), join(scratch, 'reply')]
    const request: Request = {
      framework,
      config,
      tool: tool.manifest,
      installation,
      checked: [...rootFiles, ...components],
      replyPath,
      eject,
    }
    writeFileSync(asked, JSON.stringify(request))
    const child = spawn(process.execPath, [script, asked], {
      cwd: root,
      stdio: ['ignore', 'ignore', 'pipe'],
    })
    const [said, [code, signal]] = await Promise.all([readAll(child.stderr), once(child, 'close')])
    const reply: Reply | undefined = JSON.parse(tryReadText(replyPath) ?? 'null')
    // Keep the trail after a failure too, so that a watch notices when the cause is fixed.
    if (reply) files.adopt(reply.trail)
    if (!reply?.problems) {
      const [complaint] = /^\w*Error\b.*/m.exec(stripVTControlCharacters(said)) ?? []
      throw new Error(reply?.failure ?? complaint ?? `It ended with ${signal ?? `code ${code}`}.`)
    }
    process.stderr.write(said)
    // svelte-check runs the project's config and preprocessors, which may depend on anything.
    return {
      problems: reply.problems,
      ejected: reply.ejected,
      outputs: [],
      sources: [],
      isVolatile: framework === 'svelte',
    }
  } finally {
    rmSync(scratch, { recursive: true, force: true })
  }
}
