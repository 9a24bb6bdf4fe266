import type { ResolvedOptions } from '../options.js'
import type { SourceFile } from '../source-file.js'

/**
 * Whether the template is compiled too: `templates` is on, and some script block is marked as a
 * whole.
 */
export function coversTemplate(
  scripts: readonly SourceFile[],
  options: Pick<ResolvedOptions, 'templates'>,
): boolean {
  return (
    options.templates && scripts.some(({ directives, program }) => directives.regions.get(program))
  )
}
