import type ts from 'typescript'
import { mayHoldDirective } from '../../../src/compiler/directives.js'
import { isInPackage } from '../components/discovery.js'
import type { Generated } from '../components/embedding.js'

/** Three language services for one project. `theirs` and `ours` do not call each other. */
export interface Services {
  /** The framework plugin's, which knows components and routes. */
  theirs: ts.LanguageService
  /** Ours, which knows operators. Its positions in a component are those of the virtual code. */
  ours: ts.LanguageService
  /** TypeScript's own, which knows neither. */
  bare: ts.LanguageService
}

type Method = (fileName: string, ...rest: unknown[]) => any

const DIAGNOSTICS = ['getSemanticDiagnostics', 'getSuggestionDiagnostics'] as const
const ANSWERS = [
  'getQuickInfoAtPosition',
  'getDefinitionAndBoundSpan',
  'getDefinitionAtPosition',
  'getTypeDefinitionAtPosition',
  'getImplementationAtPosition',
  'findReferences',
  'getReferencesAtPosition',
  'getDocumentHighlights',
  'getRenameInfo',
  'findRenameLocations',
  'getCompletionsAtPosition',
  'getCompletionEntryDetails',
  'getSignatureHelpItems',
  'provideInlayHints',
  'getEncodedSemanticClassifications',
  'getCodeFixesAtPosition',
] as const

const marked = new WeakMap<ts.SourceFile, boolean>()

function isMarked(file: ts.SourceFile): boolean {
  if (file.isDeclarationFile || isInPackage(file.fileName)) return false
  if (!marked.has(file)) marked.set(file, mayHoldDirective(file.text))
  return marked.get(file)!
}

/**
 * Merges our answers into a framework plugin's, for the files where it does not call through to us.
 * Its answer is kept, except where ours differs from the bare service's, which is what operators
 * change.
 */
export function merge(
  services: Services,
  applies: (fileName: string) => boolean,
  generatedOf: (fileName: string) => Generated | undefined,
): ts.LanguageService {
  const { theirs, ours, bare } = services as unknown as Record<
    keyof Services,
    Record<string, Method>
  >
  const merged = new Map<string | symbol, Method>()
  const override = (name: string, answer: (ask: (service: typeof ours) => any) => unknown) =>
    merged.set(name, (fileName, ...rest) => {
      const ask = (service: typeof ours) => service[name]!(fileName, ...rest)
      const isMerged =
        applies(fileName) && services.bare.getProgram()?.getSourceFiles().some(isMarked)
      return isMerged ? answer(ask) : ask(theirs)
    })

  for (const name of DIAGNOSTICS) {
    override(name, (ask) => {
      const [withOperators, without] = [ask(ours), ask(bare)]
      const cured = besides(without, withOperators)
      const kept = besides(ask(theirs), cured)
      return [...kept, ...besides(withOperators, [...without, ...kept])]
    })
  }
  for (const name of ANSWERS) {
    override(name, (ask) => {
      const answer = ask(ours)
      const isSame = JSON.stringify(answer) === JSON.stringify(ask(bare))
      return isSame ? ask(theirs) : inComponents(answer, generatedOf)
    })
  }
  // Turn off tsserver's quick first pass over the visible lines, which would show the errors of
  // native operators.
  override('getRegionSemanticDiagnostics', () => undefined)
  return new Proxy(services.theirs, {
    get: (_, name) => merged.get(name) ?? theirs[name as string],
  })
}

function besides(all: ts.Diagnostic[], others: ts.Diagnostic[]): ts.Diagnostic[] {
  const keyOf = ({ start, code, messageText }: ts.Diagnostic) =>
    JSON.stringify([start, code, messageText])
  const known = new Set(others.map(keyOf))
  return all.filter((found) => !known.has(keyOf(found)))
}

/** Moves spans from generated scripts to their components, and drops entries that have no place. */
function inComponents(answer: unknown, generatedOf: (fileName: string) => Generated | undefined) {
  const visit = (value: any, generated?: Generated): unknown => {
    if (typeof value !== 'object' || value === null) return value
    if (Array.isArray(value)) {
      return value.map((item) => visit(item, generated)).filter((item) => item !== undefined)
    }
    if (typeof value.fileName === 'string') generated = generatedOf(value.fileName)
    if (generated && typeof value.start === 'number') {
      const start = generated.toSource(value.start)
      return start === undefined ? undefined : { start, length: value.length }
    }
    const parts = Object.entries(value).map(([key, part]) => [key, visit(part, generated)])
    const moved = Object.fromEntries(parts)
    // `contextSpan` is dropped, since its length is measured in the virtual code.
    if (generated) delete moved.contextSpan
    return (value.textSpan && !moved.textSpan) || (value.span && !moved.span) ? undefined : moved
  }
  return visit(answer)
}
