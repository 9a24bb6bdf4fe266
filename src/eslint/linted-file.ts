import type ts from 'typescript'
import type { Span } from '../compiler/diagnostics/diagnostic.js'
import type { FormulaError } from '../compiler/diagnostics/report.js'
import type { Edit } from '../compiler/fixes.js'
import type { Typing } from '../compiler/projection/operand-types.js'
import { project, unprojected, type Projection } from '../compiler/projection/project.js'
import { absolute } from '../project/paths.js'
import { classicTypes } from '../../typescript-plugin/engines/classic/types.js'
import { pitfallsIn, type Pitfall } from '../../typescript-plugin/pitfalls/index.js'
import { conversionsIn } from '../../typescript-plugin/rewrites/adopt.js'
import { Configuration, orDefaults } from '../../typescript-plugin/service/configuration.js'
import type { Settings } from '../../typescript-plugin/service/settings.js'
import type { RuleContext, SourceCode } from './api.js'
import { embeddingOf, isComponent, shiftAt } from './components.js'
import { extendMaps, isRedirected, redirectChecker, typeScriptOf } from './redirect.js'
import { TypedProgram } from './typed-program.js'

/** What is known of the file that is being linted. Its rules and the processor share it. */
export interface LintedFile {
  path: string
  sourceCode: SourceCode
  settings: Settings
  /** An error in the options, if there is one. `settings` are then the defaults. */
  fault: FormulaError | undefined
  projection: Projection
  /** Absent without typed linting. */
  typing: Typing | undefined
  /** Set if other rules get the types of native operators, because the redirection has failed. */
  isMisled?: boolean
  /** There are none without typed linting. */
  pitfalls(): Pitfall[]
  /** The outermost calls that could be operators, each with its new text. */
  conversions(): Edit[]
}

const files = new WeakMap<SourceCode, LintedFile>()
/**
 * Cached by program. The parser makes a new program after each edit, so only a change of options
 * makes an entry stale.
 */
const programs = new WeakMap<ts.Program, { made: Configuration; typed: TypedProgram }>()
let configuration = new Configuration()

export function lintedFile({ filename, sourceCode }: RuleContext): LintedFile {
  if (!files.has(sourceCode)) files.set(sourceCode, read(absolute(filename), sourceCode))
  return files.get(sourceCode)!
}

/**
 * Maps a span of the linted text to the projection's source. The two differ only in a component.
 */
export function inSource({ start, end }: Span, file: LintedFile): Span | undefined {
  const shift = isComponent(file.path) ? shiftAt(start, file.sourceCode) : 0
  return shift === undefined ? undefined : { start: start + shift, end: end + shift }
}

function read(path: string, sourceCode: SourceCode): LintedFile {
  if (configuration.isStale()) configuration = new Configuration()
  const { settings: own, fault } = orDefaults(() => configuration.ofFile(path))
  const settings = { ...own, embeddingOf }
  const known = { path, sourceCode, settings, fault }

  const services = sourceCode.parserServices
  const file = services?.program?.getSourceFile(path)
  if (!services?.program || !file || !services.tsNodeToESTreeNodeMap?.has(file)) {
    const text = isComponent(path) ? '' : sourceCode.text
    const projection = project(text, path, settings) ?? unprojected(text, path, settings.options)
    return { ...known, projection, typing: undefined, pitfalls: () => [], conversions: () => [] }
  }
  const typed = typedProgram(services.program, file, settings)
  extendMaps(services, file, typed)
  const { projections, typescript, checked } = typed
  const types = () => classicTypes(typescript, checked)
  return {
    ...known,
    projection: projections.of(file),
    typing: typed.typingOf(file.fileName),
    isMisled: !isRedirected(sourceCode, typed),
    pitfalls: () => pitfallsIn(projections, types(), file.fileName),
    conversions: () => conversionsIn(projections, types(), file.fileName),
  }
}

function typedProgram(program: ts.Program, file: ts.SourceFile, settings: Settings): TypedProgram {
  const kept = programs.get(program)
  const isCurrent =
    kept?.made === configuration &&
    kept.typed.projections.settingsOf(file.fileName).fingerprint === settings.fingerprint
  if (isCurrent) return kept.typed

  const owner = configuration.ownerOf(file.fileName)
  const ofReferenced = configuration.among(owner ? configuration.referencesOf(owner.path) : [])
  const typescript = kept?.typed.typescript ?? typeScriptOf(file)
  const typed = new TypedProgram(typescript, program, { ...settings, ofReferenced })
  redirectChecker(typed)
  programs.set(program, { made: configuration, typed })
  return typed
}
