import type ts from 'typescript'
import { classicTypes } from '../../engines/classic/types.js'
import type { TypeScript } from '../../engines/classic/typescript.js'
import { tryReadText } from '../../engines/files.js'
import { resolveProgram } from '../../resolver/program.js'
import { ejectProgram, type EjectReply, type EjectRequest } from '../../rewrites/eject-program.js'
import type { Projections } from '../../service/hosted/projections.js'

/** Ejects components with the types of their tool's program. `checked` has the projected text. */
export function ejectHosted(
  typescript: TypeScript,
  projections: Projections,
  checked: ts.Program,
  { files, habits }: EjectRequest,
): EjectReply {
  const types = classicTypes(typescript, checked)
  const resolved = resolveProgram(projections, types, checked.getCompilerOptions())
  const isWanted = (name: string) => files.includes(name.replace(ASTRO_SCRIPT, ''))
  const reply = ejectProgram(projections, types, resolved, {
    files: types.fileNames().filter(isWanted),
    habits,
  })
  for (const [name, script] of Object.entries(reply.ejections)) {
    const owner = name.replace(ASTRO_SCRIPT, '')
    if (owner === name) continue
    // Each `<script>` of Astro is a file to TypeScript, with the text that it has in its component.
    const [before, source] = [projections.sourceOf(name).trim(), tryReadText(owner)!]
    const lead = source.indexOf(before) - projections.sourceOf(name).indexOf(before)
    const whole = reply.ejections[owner]
    const moved = script.obstacles.map((one) => ({
      ...one,
      start: one.start + lead,
      end: one.end + lead,
    }))
    reply.ejections[owner] = {
      text: (whole?.text ?? source).replace(before, () => script.text.trim()),
      converted: script.converted + (whole?.converted ?? 0),
      usesKeys: script.usesKeys || !!whole?.usesKeys,
      obstacles: [...(whole?.obstacles ?? []), ...moved],
    }
    delete reply.ejections[name]
  }
  return reply
}

const ASTRO_SCRIPT = /(?<=\.astro)\.\w+\.mts$/
