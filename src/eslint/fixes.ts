import { mayHoldDirective } from '../compiler/directives.js'
import { project, type Projection } from '../compiler/projection/project.js'
import type { Fix } from './api.js'
import { directivesOf } from './findings.js'
import { inSource, type LintedFile } from './linted-file.js'
import { dispatches, mayOverload } from './overloads.js'

/**
 * Whether a fix keeps every overload and directive working. It examines the fixed text, so it
 * applies to any rule. For example, `a = a + b` must not become `a += b`, which may change `a` in
 * place.
 */
export function isHarmless({ range, text }: Fix, file: LintedFile): boolean {
  const { projection: before, path, settings } = file
  const { source } = before
  const span = inSource({ start: range[0], end: range[1] }, file)
  if (!span) return true
  const { start, end } = span
  const touched = before.sites.filter(
    (site) =>
      dispatches(site) &&
      start <= site.token.end &&
      site.token.start <= end &&
      mayOverload(site, file),
  )
  const touchesDirective =
    directivesOf(file).some((directive) => range[0] < directive.range[1]) ||
    mayHoldDirective(source.slice(start, end))
  if (touched.length === 0 && !touchesDirective) return true

  // ESLint gives a start of -1 for a fix that removes a byte-order mark.
  const after = project(
    source.slice(0, Math.max(0, start)) + text + source.slice(end),
    path,
    settings,
  )
  if (!after?.hasDirective || after.diagnostics.length > before.diagnostics.length) return false
  const atRisk = touchesDirective ? before.sites : touched
  const names = new Set(atRisk.map(({ operator }) => operator.name))
  return [...names].every((name) => countOf(name, after) >= countOf(name, before))
}

const countOf = (name: string, { sites }: Projection) =>
  sites.filter((site) => dispatches(site) && site.operator.name === name).length
