import { expect, test } from 'vitest'
import { readAstro } from '../../src/compiler/components/astro.js'
import { resolveOptions } from '../../src/compiler/options.js'
import { MARK } from '../support/run.js'

const read = (code) =>
  readAstro({ code, id: '/a.astro', options: resolveOptions({ templates: true }) })

test.for([
  `---\n${MARK}\n---\n<p />`,
  `\uFEFF<!-- a note -->\r\n---\r\n${MARK}\r\n---\r\n`,
  `--- ${MARK} --- <p />`,
  `---\nimport a from 'a'\n${MARK}\nif (a) return\nif (await a) return { a }\n---`,
  `---\n${MARK}\nconst text = \`\n---\n\`\n/*\n---\n*/\n---\n---`,
  `---\n${MARK}\n---\n{(() => { 'use native operators'; return 1 })()}`,
])('the directive of %j covers its template', (code) => {
  expect(read(code)).toEqual({ marks: { overloads: true, coversTemplate: true }, warnings: [] })
})

test.for([
  `<p>---\n${MARK}\n---</p>`,
  `---\n// ${MARK}\n---`,
  `<script>${MARK}</script>`,
  `<!-- <script>'use operator-overloading'</script> -->`,
])('%j has no marked frontmatter', (code) => {
  expect(read(code)).toEqual({ marks: undefined, warnings: [] })
})

test.for([
  `---\n${MARK}\n---\n<script is:inline>${MARK}</script>`,
  `---\n---\n\n{(() => { ${MARK} return a + b })()}`,
])('a directive with no effect is reported in %j', (code) => {
  expect(read(code).warnings).toMatchObject([{ code: 'directive-in-markup', loc: { line: 4 } }])
})

test.for([
  [`---\n${MARK}\nreturn 1 +* 2\n---`, 'syntax-error', 3],
  [`---\n---\n<p />\n<script>\n'use operator-overloading'</script>`, 'directive-misspelt', 5],
])('the mistake in %j has its place in the file', ([source, code, line]) => {
  expect(() => read(source)).toThrow(
    expect.objectContaining({ code, loc: expect.objectContaining({ line }) }),
  )
})
