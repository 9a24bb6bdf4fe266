import { diagnostic, type Diagnostic, type Span } from '../compiler/diagnostics/diagnostic.js'
import { summarise } from '../compiler/diagnostics/report.js'
import { NATIVE, OVERLOADING } from '../compiler/directives.js'
import { addDirective, respellDirective, type Fix } from '../compiler/fixes.js'
import type { Site } from '../compiler/projection/sites.js'
import type { EsNode, Rule, SourceCode } from './api.js'
import { isComponent } from './components.js'
import { lintedFile, type LintedFile } from './linted-file.js'
import { isOverloaded } from './overloads.js'
import { leaveForProcessor } from './processor.js'

interface Problem extends Span {
  text: string
  fixes?: Fix[]
}

const toProblem = (found: Diagnostic): Problem => ({ ...found, text: summarise(found) })

const locationOf = ({ start, end }: Span, sourceCode: SourceCode) => ({
  start: sourceCode.getLocFromIndex(start),
  end: sourceCode.getLocFromIndex(end),
})

function rule(description: string, find: (file: LintedFile) => Problem[]): Rule {
  // The text is passed as data, since ESLint would interpolate any `{{…}}` in a message.
  const messages = { problem: '{{text}}', fix: '{{title}}.' }
  return {
    meta: { type: 'problem', docs: { description }, schema: [], messages, hasSuggestions: true },
    create: (context) => ({
      Program() {
        const { sourceCode, filename } = context
        // Components are skipped: their scripts are joined for TypeScript, which moves a directive
        // from its place.
        if (isComponent(filename)) return
        for (const { start, end, text, fixes = [] } of find(lintedFile(context))) {
          context.report({
            loc: locationOf({ start, end }, sourceCode),
            messageId: 'problem',
            data: { text },
            suggest: fixes.map(({ title, edits }) => ({
              messageId: 'fix',
              data: { title },
              fix: () => edits.map(({ start, end, text }) => ({ range: [start, end], text })),
            })),
          })
        }
      },
    }),
  }
}

const compiler =
  (selects: (found: Diagnostic) => boolean) =>
  ({ projection: { diagnostics, source } }: LintedFile) =>
    diagnostics.filter(selects).map((found) => {
      const fix = found.code === 'directive-misspelt' && respellDirective(source, found.start)
      return { ...toProblem(found), fixes: fix ? [fix] : [] }
    })

/**
 * An ESLint rule has one severity, so there is one rule for each severity that `pitfalls` can give.
 */
const pitfalls = (severity: Diagnostic['severity']) => (file: LintedFile) =>
  file
    .pitfalls()
    .filter((found) => found.severity === severity)
    .map(toProblem)

const isAboutGraph = ({ code }: Diagnostic) => code.startsWith('graph-')

function missingDirectives(file: LintedFile): Problem[] {
  if (!file.typing || !file.settings.compiles(file.path)) return []
  const fixes = [addDirective(file.sourceCode.text)]
  return file.projection.sites
    .filter((site) => site.form === 'unmarked' && !isEveryday(site))
    .filter((site) => isOverloaded(site, file) && !isNativeOnPurpose(site, file))
    .map(({ token, operator }) => ({
      ...toProblem(
        diagnostic('directive-missing', token, {
          operator: operator.token,
          directive: OVERLOADING,
        }),
      ),
      fixes,
    }))
}

/** Whether an operator tests presence or identity, which ordinary code does with any object. */
const isEveryday = ({ operator }: Site) => /^(?:!|in|[!=]==)$/.test(operator.token)

function isNativeOnPurpose({ token }: Site, { sourceCode }: LintedFile): boolean {
  let node: EsNode | null | undefined = sourceCode.getNodeByRangeIndex(token.start)
  for (; node; node = node.parent) {
    const statements = (node.body as EsNode | undefined)?.body
    if (Array.isArray(statements) && statements.some(({ directive }) => directive === NATIVE))
      return true
  }
  return false
}

const AT_TOP = { start: 0, end: 0 }

const redirection = rule(
  'Let every other rule see overloaded operators and their true types',
  ({ isMisled, projection }) => {
    if (!isMisled || !projection.hasDirective) return []
    const effect = 'other rules see the types that native operators would give'
    const tool = 'typescript-eslint or TypeScript'
    return [toProblem(diagnostic('tool-changed', AT_TOP, { tool, effect }))]
  },
)

export const rules = {
  overloads: {
    ...redirection,
    // The checker is redirected here, because ESLint creates every rule before any of them visits a
    // node.
    create(context) {
      leaveForProcessor(context.filename, lintedFile(context))
      return redirection.create(context)
    },
  },
  'valid-directives': rule(
    'Report a directive that is misspelt, misplaced or contradicted',
    compiler((found) => !isAboutGraph(found)),
  ),
  'valid-graphs': rule(
    'Report a mistake in a graph, such as a cycle or an unknown key',
    compiler((found) => isAboutGraph(found) && found.severity === 'error'),
  ),
  'graph-warnings': rule(
    'Report what the build warns of in a graph, such as one that cannot be compiled',
    compiler((found) => isAboutGraph(found) && found.severity === 'warning'),
  ),
  'valid-options': rule(
    "Report, in a marked file, a mistake in its project's options",
    ({ fault, projection }) =>
      fault && projection.hasDirective ? [{ ...AT_TOP, text: fault.message }] : [],
  ),
  'no-missing-directive': rule(
    'Report a native operator whose operand overloads it',
    missingDirectives,
  ),
  pitfalls: rule(
    "Report code that gives a wrong number, under pitfalls: 'error'",
    pitfalls('error'),
  ),
  'pitfall-warnings': rule(
    "Report code that gives a wrong number, under pitfalls: 'warn'",
    pitfalls('warning'),
  ),
  'prefer-operators': {
    meta: {
      type: 'suggestion',
      docs: { description: "Write a preset's method call as an operator" },
      schema: [],
      messages: { call: 'This call could be an operator.' },
      fixable: 'code',
    },
    create: (context) => ({
      Program() {
        if (isComponent(context.filename)) return
        for (const { start, end, text } of lintedFile(context).conversions()) {
          const loc = locationOf({ start, end }, context.sourceCode)
          context.report({
            loc,
            messageId: 'call',
            data: {},
            fix: () => ({ range: [start, end], text }),
          })
        }
      },
    }),
  },
} satisfies Record<string, Rule>
