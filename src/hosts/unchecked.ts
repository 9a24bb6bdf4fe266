import type { TransformResult } from '../compiler/transform.js'

const PRAGMA = '// @ts-nocheck'

/**
 * Adds `// @ts-nocheck`, because ts-loader and ts-jest check the text that they get, and generated
 * code has no types. It takes the line that the directive left blank if it can, since some loaders
 * ignore source maps.
 */
export function unchecked(result: TransformResult, path: string): TransformResult {
  if (!/\.[cm]?tsx?$/.test(path)) return result
  const { code, map } = result
  for (const { 0: text, index } of code.matchAll(
    /^(?=\r?\n)(?<!\r)|\s|(?:\/\/|#!).*|\/\*[^]*?\*\//gmy,
  )) {
    if (!text) return { ...result, code: code.slice(0, index) + PRAGMA + code.slice(index) }
  }
  const hashbang = /^#!.*\n/.exec(code)?.[0] ?? ''
  const mappings = hashbang ? map.mappings.replace(';', ';;') : `;${map.mappings}`
  const marked = `${hashbang}${PRAGMA}\n${code.slice(hashbang.length)}`
  return { ...result, code: marked, map: { ...map, mappings } }
}
