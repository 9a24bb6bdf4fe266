import { expect, test } from 'vitest'
import { addDirective, addImport, respellDirective } from '../../src/compiler/fixes.js'
import { readSource } from '../../src/compiler/source-file.js'
import { dialectOf } from '../../src/compiler/syntax/dialect.js'

const fixed = (source, { edits: [{ start, end, text }] }) =>
  source.slice(0, start) + text + source.slice(end)

test.each([
  ["'use operator overloadng'\na + b\n", "'use operator overloading'\na + b\n"],
  ['// c\r\n"use operators overloading";\r\n', '// c\r\n"use operator overloading";\r\n'],
  ['\uFEFF`use operator overloading` // on\n', "\uFEFF'use operator overloading' // on\n"],
  ["'use computation graph'\n", "'use operator overloading'\n'use computation graph'\n"],
  ["f('use operator overloadng')\n", "'use operator overloading'\nf('use operator overloadng')\n"],
])('the fix for a missing directive turns %j into %j', (source, expected) => {
  expect(fixed(source, addDirective(source))).toBe(expected)
})

test('any of our directives is spelt anew where it stands', () => {
  const source = "'use operator overloadng'\n'use computation grap'\n"
  expect(fixed(source, respellDirective(source, 26))).toBe(source.replace("grap'", "graph'"))
})

test.each([
  ['export {}\n', "import 'p'\nexport {}\n"],
  ["'use strict'\nexport {}\n", "'use strict'\nimport 'p'\nexport {}\n"],
  ['import a from "a"; // a\r\nf();\r\n', 'import a from "a"; // a\r\nimport "p";\r\nf();\r\n'],
  ["import a from 'a'; f()", "import a from 'a';\nimport 'p'; f()"],
  ["import a from 'a'\n;[a] = f()\n", "import a from 'a'\n;\nimport 'p';[a] = f()\n"],
])('an import is added to %j', (source, expected) => {
  expect(fixed(source, addImport(readSource(source, dialectOf('a.ts')), 'p'))).toBe(expected)
})
