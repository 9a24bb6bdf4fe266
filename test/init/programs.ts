import { join } from 'node:path'
import { expect } from 'vitest'
import { FORCE, REPORT, Scaffold, viteTemplate } from './scaffold.js'

/** One of Vite's React templates builds, lints and shows a formula, and refuses a wrong one. */
export async function proveReact(template, ...flags) {
  const app = viteTemplate(template, ...flags).setUp()
  app.write({
    'src/App.tsx': `'use operator overloading'
import { useState } from 'react'
import { force, Vec } from './force'
import { report } from './report'

export default function App() {
  const [push, setPush] = useState(new Vec(0, 0))
  return (
    <button onClick={() => setPush(push + force)}>
      {report}, push {(2 * push).x}
    </button>
  )
}
`,
  })
  expect(app.passes('build', 'lint')).not.toMatch(/^Found [1-9]|warning [\w-]+\(|problems? \(/m)
  const page = await app.open()
  await page.click('button')
  await expect.poll(() => page.textContent('button')).toBe('force 3 -20, push 6')
  expect(app.refuses('build', 'src/force.ts')).toContain("types 'Vec' and 'number'")
  return app
}

/** A library builds, and a consumer of its tarball gets its true types and results. */
export function proveLibrary(name, { build, devDependencies, entry, files }) {
  const library = new Scaffold(name).write({
    'package.json': {
      name: 'forces',
      version: '1.0.0',
      type: 'module',
      files: ['dist'],
      exports: entry,
      scripts: { build, typecheck: 'tsc --noEmit' },
      devDependencies,
    },
    'tsconfig.json': {
      compilerOptions: { target: 'esnext', module: 'preserve', strict: true, skipLibCheck: true },
      include: ['src'],
    },
    'src/force.ts': FORCE,
    'src/index.ts': `'use operator overloading'
import { force, Vec } from './force'

export { force, Vec }
export const pushed = (push: Vec) => force + push
`,
    ...files,
  })
  library.setUp().passes('build', 'typecheck')
  library.refuses('typecheck', 'src/force.ts')

  // The consumer lies inside the library's folder, to share its TypeScript and our package.
  library.run('npm', 'pack', '--ignore-scripts')
  library.write({
    'consumer/package.json': { type: 'module' },
    'consumer/tsconfig.json': {
      compilerOptions: { target: 'esnext', module: 'preserve', strict: true, types: [] },
    },
    'consumer/node_modules/forces/.keep': '',
    'consumer/main.ts': `'use operator overloading'
import { force, pushed, Vec } from 'forces'

const total = pushed(new Vec(1, 1)) + 2 * force
console.log(total.x, total.y)
// @ts-expect-error It is a Vec, not any.
total.z
// @ts-expect-error The operand is wrong.
export const wrong = () => force + 1
`,
  })
  const target = 'consumer/node_modules/forces'
  library.run('tar', '-xzf', 'forces-1.0.0.tgz', '--strip-components=1', '-C', target)
  library.run('node_modules/.bin/formula', 'check', '-p', 'consumer')
  const main = join('consumer', 'main.ts')
  expect(library.run('node', '--import', 'unplugin-formula/register', main)).toContain('10 -59')
  return library
}

export function nextApp(name) {
  const flags = '--ts --eslint --app --no-tailwind --no-src-dir --skip-install --disable-git --yes'
  return new Scaffold(name)
    .generate('create-next-app', 'app', '--empty', '--use-npm', ...flags.split(' '))
    .write({
      'app/force.ts': FORCE,
      'app/report.ts': REPORT,
      'app/push.tsx': `'use client'
'use operator overloading'
import { force } from './force'

export function Push() {
  return <i>{\`push \${(2 * force).x}\`}</i>
}
`,
      'app/page.tsx': `import { Push } from './push'
import { report } from './report'

export default function Page() {
  return (
    <p>
      {report}
      <Push />
    </p>
  )
}
`,
    })
}
