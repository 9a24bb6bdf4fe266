// The type is read from the message of a type error that is provoked on purpose. That works the
// same in every version of TypeScript, and the message already names operator keys as the user
// does.
import { OVERLOADING } from '../../../src/compiler/directives.js'
import { lineStarts } from '../../../src/compiler/syntax/lines.js'
import type { Engine } from '../../engines/engine.js'
import { Disk, Files } from '../../engines/files.js'
import { findTypeScript } from '../../engines/installation.js'
import { inOrder, isError, shortPath, type Problem } from '../../engines/problems.js'
import { loadEngine, CheckedProject } from '../../service/project.js'
import { Projector } from '../../service/projector.js'
import type { Question } from './messages.js'
import { probeProject, type ProbeProject } from './project.js'

/** Without `void 0,` an expression `[]` would be an evolving array, whose type is not yet known. */
const OPENING = ';const __value = (void 0, ('
/** Wrapped in a tuple, a literal type is not widened, and even `never` fails the assignment. */
const PROBE = 'declare const __box: [typeof __value]; const __probe: never = __box'
const PROBED = /^Type '\[(.*)\]' is not assignable to type 'never'\./s

/** By the folder of each TypeScript. An engine keeps the files that it has parsed. */
const engines = new Map<string, Engine>()
const projector = new Projector()

export async function typeOf({ expression, preamble, cwd, project: given }: Question) {
  const project = probeProject(cwd, given)
  const text = [`'${OVERLOADING}';`, preamble, OPENING, expression, '));', PROBE]
  // The space keeps a part that ends in `\r` from joining the `\n` into one line break.
  const errors = await errorsIn(project, text.join(' \n'))

  const preambleLines = lineStarts(preamble).length
  const expressionLines = lineStarts(expression).length
  const probeLine = preambleLines + expressionLines + 3
  const own = errors.filter(({ place }) => place?.file === project.file)
  const probed = own.find(({ place }) => place!.start.line === probeLine)
  const type = probed && PROBED.exec(probed.message)?.[1]
  // Mistakes in other files count only if they keep TypeScript from checking this one.
  const mistakes = type === undefined ? errors : own.filter((error) => error !== probed)
  if (type !== undefined && mistakes.length === 0) return type

  const placeOf = ({ file, start: { line, column } }: NonNullable<Problem['place']>) => {
    if (file !== project.file) return `${shortPath(file)}:${line + 1}:${column + 1}`
    const [name, row, rows] =
      line <= preambleLines + 1
        ? ['preamble', line, preambleLines]
        : ['expression', line - preambleLines - 1, expressionLines]
    return row > rows ? `end of ${name}` : `${name}:${row}:${column + 1}`
  }
  const lines = mistakes.map(
    ({ place, code, message }) => `${place ? `${placeOf(place)}: ` : ''}${message} (TS${code})`,
  )
  throw new Error(lines.join('\n') || 'TypeScript did not check the expression.')
}

async function errorsIn(project: ProbeProject, text: string): Promise<Problem[]> {
  const { folder, base, config, configText, file } = project
  const installation = findTypeScript(folder)
  const engine = engines.get(installation.folder) ?? (await loadEngine(installation))
  engines.set(installation.folder, engine)

  const texts = new Map([
    [config, configText],
    [file, text],
  ])
  const disk = new Disk()
  const { text: read, isFile } = disk
  disk.text = (path) => texts.get(path) ?? read(path)
  disk.isFile = (path) => texts.has(path) || isFile(path)

  let probe
  try {
    probe = new CheckedProject(engine, config, new Files(disk))
    return inOrder(probe.run('nothing', projector).problems.filter(isError))
  } catch (error) {
    // A wrong option is found in our generated tsconfig, but the error must name the user's.
    if (error instanceof Error && base) {
      const [, cause] = error.message.split(/__inspect-type\.json[:\d]*:/)
      if (cause) error.message = `${shortPath(base)}:${cause}`
    }
    throw error
  } finally {
    probe?.opened.close()
  }
}
