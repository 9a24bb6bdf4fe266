import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { attempt, hasBinaries } from '../hosts/support.js'
import { MARK } from '../support/run.js'
import { astro, componentProject, edit, PAGE, serve, site, textsIn } from './support.js'

function build(files, set) {
  const folder = componentProject(files, set)
  const result = attempt(folder, ...astro(set), 'build')
  return { ...result, read: (name) => readFileSync(join(folder, 'dist', name), 'utf8') }
}

describe.skipIf(!hasBinaries).for(['tools', 'astro-5'])('Astro from %s', (set) => {
  test('a build compiles frontmatter, template and script', () => {
    const { status, output, read } = build(site('formula()'), set)
    expect(status, output).toBe(0)
    expect(output).not.toMatch(/warn/i)
    const html = read('size-3/index.html')
    expect(textsIn(html)).toEqual(PAGE)
    expect(html).toContain('title="15"')
    expect(html).toContain('--width: 6')
    expect(html).toMatch(/Symbol\.for\(.defer.\)/)
  })

  test('with templates off, the template is native', () => {
    const { status, output, read } = build(site('formula({ templates: false })'), set)
    expect(status, output).toBe(0)
    const html = read('size-3/index.html')
    expect(textsIn(html)).toMatchObject({ frontmatter: PAGE.frontmatter, template: '63' })
    expect(html).toContain('--width: 33')
  })
})

describe.skipIf(!hasBinaries)('Astro', () => {
  test('the dev server follows an edit, and a directive that goes', async () => {
    const files = site('formula()')
    const folder = componentProject({ ...files, 'formula.config.json': '{ "templates": true }' })
    const { url } = await serve(folder, ...astro(), 'dev', '--ignore-lock')
    const shown = async (path) => textsIn(await (await fetch(url + path)).text())
    const poll = (path) => expect.poll(() => shown(path), { timeout: 120_000 })
    await poll('size-3').toMatchObject(PAGE)
    await edit(folder, 'src/pages/[size].astro', 'doubled + (', 'doubled - (')
    await poll('size-3').toMatchObject({ template: '3' })
    await edit(folder, 'src/parts/Card.astro', MARK.slice(0, -1), '')
    await poll('size-3').toMatchObject({ card: '99 99' })
  })

  test('a mistake stops the build at its place', () => {
    const page = `---\nconst a = 1\n\n  'use operator-overloading'\n---\n{a}`
    const { status, output } = build({ ...site('formula()'), 'src/pages/index.astro': page })
    expect(status).not.toBe(0)
    expect(output).toMatch(/index\.astro:4:3: .*directive-misspelt/)
  })

  test('the Vite plugin alone says that it is not enough', () => {
    const config = `import formula from 'unplugin-formula/vite'
      export default { vite: { plugins: [formula()] } }`
    const { output } = build({ ...site(''), 'astro.config.js': config })
    expect(output).toContain('astro-integration-missing')
  })
})
