import { expect, test } from 'vitest'
import { resolveOptions } from '../../src/compiler/options.js'
import { project } from '../../src/compiler/projection/project.js'

function formsOf(body) {
  const source = `'use operator overloading'
    function f(untyped, loose: any, n: number, s: string) { ${body} }`
  const options = resolveOptions({ equality: 'both' })
  const settings = { options, prelude: 'prelude.d.ts', compiles: () => true }
  return project(source, 'main.ts', settings)!.sites.map(({ form }) => form)
}

test.each([
  ['return untyped * 2', ['call']],
  ['return -loose.price', ['call']],
  ['const x = loose.price * 2; return x + 1', ['call', 'call']],
  ['return loose + s', ['call']],
  ['return (n *= loose)', ['call']],
  ['n *= loose', ['native']],
  ['loose++', ['native']],
  ['return !loose', ['native']],
  ['return loose === n', ['native']],
  ['return s in untyped', ['native']],
])('an operator on `any` has a site: %s', (body, forms) => {
  expect(formsOf(body)).toEqual(forms)
})

test.each(['n * 2 < -n', 's + loose', 'loose === null', 'undefined != untyped'])(
  '%s has no site, as no method can run',
  (expression) => expect(formsOf(`return ${expression}`)).toEqual([]),
)
