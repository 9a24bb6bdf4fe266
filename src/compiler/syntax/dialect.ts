export interface Dialect {
  language: 'jsx' | 'ts' | 'tsx' | 'dts'
  /** Absent if the file's name does not tell, and only its text can. */
  sourceType?: 'module' | 'commonjs'
  /**
   * Whether it is a component's script, whose framework may rerun or defer top-level expressions.
   */
  component?: boolean
}

/**
 * The dialect for a file name or module id. JavaScript is read as JSX, which many projects keep in
 * `.js` files.
 */
export function dialectOf(id: string): Dialect {
  const [, declaration, format, script, x] =
    /(\.d)?\.([cm]?)([jt])s(x?)(?:$|[?#&])/.exec(id.slice(id.search(/[^/\\]*(?:\?|$)/))) ?? []
  const language = script !== 't' ? 'jsx' : x ? 'tsx' : declaration ? 'dts' : 'ts'
  if (format === 'm') return { language, sourceType: 'module' }
  // A `.cts` file may be written with `import` and `export`.
  return format === 'c' && script === 'j' ? { language, sourceType: 'commonjs' } : { language }
}

/** The name of a JavaScript or TypeScript file. */
export const SCRIPT = /\.[cm]?[jt]sx?$/
