import MagicString from 'magic-string'
import type { ArrowFunctionExpression, Node } from 'oxc-parser'
import { diagnostic, NOWHERE } from '../diagnostics/diagnostic.js'
import { FormulaError, toReports, type Report } from '../diagnostics/report.js'
import { GRAPH, mayHoldDirective, NATIVE, OVERLOADING } from '../directives.js'
import { readSource } from '../source-file.js'
import { composeMappings } from '../source-map.js'
import { stringValue, unwrap } from '../syntax/ast.js'
import type { Dialect } from '../syntax/dialect.js'
import { compile, type TransformResult } from '../transform.js'
import { scanAstro } from './astro-source.js'
import { coversTemplate } from './coverage.js'
import { directivesInMarkup } from './mentions.js'
import { inPlace, type Component } from './script.js'

/**
 * What a frontmatter's directives ask for. It is read from the source, because Astro drops or moves
 * directives.
 */
export interface AstroMarks {
  overloads: boolean
  coversTemplate: boolean
}

const MODULE: Dialect = { language: 'ts', sourceType: 'module' }
const DIRECTIVES = new Set<string | undefined>([OVERLOADING, GRAPH, NATIVE])

/**
 * Reads an .astro file as written, so that errors point into it. There are no `marks` if the
 * frontmatter has no directive. A bundled `<script>` is only checked here, and is compiled later as
 * its own module.
 */
export function readAstro(component: Component): { marks?: AstroMarks; warnings: Report[] } {
  const { code, id, options } = component
  if (!mayHoldDirective(code)) return { warnings: [] }
  const { frontmatter, scripts, prose } = scanAstro(code)
  for (const script of scripts) compile(inPlace(code, script), id, MODULE, options)

  const result = frontmatter && compile(frontmatter.text, id, frontmatter.dialect, options)
  const file = result && readSource(frontmatter.text, frontmatter.dialect)
  const marks = file
    ? {
        overloads: file.directives.regions.get(file.program) ?? false,
        coversTemplate: coversTemplate([file], options),
      }
    : undefined
  const elsewhere = [...(frontmatter ? [frontmatter] : []), ...scripts, ...prose]
  const strays = directivesInMarkup(code, elsewhere).filter(
    ({ start }) => !marks?.coversTemplate || isInScript(code, start),
  )
  return { marks, warnings: [...(result?.warnings ?? []), ...toReports(strays, code, id)] }
}

function isInScript(code: string, offset: number): boolean {
  return code.lastIndexOf('<script', offset) > code.lastIndexOf('</script', offset)
}

/**
 * Compiles the module that Astro made of a marked file. There the frontmatter and the template are
 * plain code in one function, and helpers at the end are in reach of `getStaticPaths` too.
 */
export function compileAstroModule(module: Component, marks: AstroMarks): TransformResult {
  const { code, id, options } = module
  const { program, scopes } = readSource(code, MODULE)
  const render = scopes.nodes.find(isRenderFunction)
  const statements = render?.body.type === 'BlockStatement' ? render.body.body : []
  const last = statements.at(-1)
  if (!render || last?.type !== 'ReturnStatement' || !last.argument) {
    throw new FormulaError(diagnostic('astro-output', NOWHERE, {}), module)
  }

  const template = [last.argument, ...statements.flatMap(styleVariables)]
  const native = marks.coversTemplate ? [] : template
  const edits = new MagicString(code)
  for (const node of scopes.nodes) {
    if (node.type !== 'ExpressionStatement') continue
    if (!DIRECTIVES.has(stringValue(unwrap(node.expression)))) continue
    const wasFileLevel = node.parent === program || node.parent === render.body
    const hasNoEffect = native.some(({ start, end }) => start <= node.start && node.end <= end)
    if (wasFileLevel || hasNoEffect) edits.update(node.start, node.end, ';')
  }
  for (const { start, end } of marks.overloads ? native : []) {
    edits.prependRight(start, `${render.async ? 'await (async ' : '('}() => { '${NATIVE}'; return `)
    edits.appendLeft(end, ' })()')
  }
  edits.prepend(`'${marks.overloads ? OVERLOADING : GRAPH}';`)

  const result = compile(edits.toString(), id, MODULE, options)!
  const marking = edits.generateMap({ hires: 'boundary' }).mappings
  const mappings = composeMappings([marking, result.map.mappings])
  return {
    code: result.code,
    map: { ...result.map, sourcesContent: [code], mappings },
    warnings: [],
  }
}

function isRenderFunction(node: Node): node is ArrowFunctionExpression {
  if (node.type !== 'ArrowFunctionExpression' || node.parent?.type !== 'CallExpression')
    return false
  const { callee } = node.parent
  return callee.type === 'Identifier' && callee.name === '$$createComponent'
}

/** The values of `<style define:vars>`, which Astro computes ahead of the rest of the template. */
function styleVariables(statement: Node): Node[] {
  if (statement.type !== 'VariableDeclaration') return []
  return statement.declarations.flatMap(({ id, init }) =>
    id.type === 'Identifier' && id.name === '$$definedVars' && init ? [init] : [],
  )
}
