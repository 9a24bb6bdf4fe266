import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { attempt, bun, hasBinaries } from '../hosts/support.js'
import { project, ROOT } from '../support/run.js'
import { PAGES } from './pages.js'
import { compilerOptions, printedBy } from './samples.js'

// A sample that starts with `// name.ext` is saved under that name, for the later ones on its page.
// It must print what its comments say: `console.log(…) // text`, or `// prints text, then more`.
// In TypeScript, the lines that say `// error TS1234` must be the only errors; those are not run.
const FORMULA = join(ROOT, 'dist/cli.js')

const samplesOf = (page) =>
  [
    ...readFileSync(join(ROOT, page), 'utf8').matchAll(
      /^```(js|ts|vue|json|console)\n([^]*?)^```/gm,
    ),
  ].map(([, language, code], index) => {
    const name = /^\/\/ ([\w.-]+\.[cm]?[jt]s)\b/.exec(code)?.[1] ?? `sample-${index}.${language}`
    return { language, code, name }
  })

test.each(PAGES.filter((page) => samplesOf(page).length > 0))('the samples of %s work', (page) => {
  const folder = project({
    'tsconfig.json': JSON.stringify({ compilerOptions }),
    'src/main.ts': 'export {}',
  })
  const succeed = (command, ...args) => {
    const { status, output } = attempt(folder, command, ...args)
    expect(status, output).toBe(0)
    return output.split('\n').filter(Boolean)
  }
  const errors = []

  for (const { language, code, name } of samplesOf(page)) {
    writeFileSync(join(folder, name), code)
    const wrong = code.split('\n').flatMap((line, index) => {
      const error = /\/\/ (error TS.*)/.exec(line)
      return error ? `${name}:${index + 1} ${error[1]}` : []
    })
    errors.push(...wrong)

    if (language === 'json') expect(JSON.parse(code)).toBeTypeOf('object')
    else if (language === 'vue')
      expect(succeed('node', FORMULA, 'show', name).join()).not.toContain('use operator')
    else if (language === 'console') {
      const [command, ...lines] = code.split('\n').filter(Boolean)
      const script = command.replace(/^\$ (?:npx unplugin-)?formula/, 'node "$0"')
      expect(succeed('sh', '-c', script, FORMULA), command).toEqual(lines)
    } else if (code.includes('Bun.')) {
      if (hasBinaries) succeed(bun(), name)
    } else if (wrong.length === 0) {
      expect(succeed('node', '--import', 'unplugin-formula/register', name), code).toEqual(
        printedBy(code),
      )
    }
  }

  if (!readdirSync(folder).some((name) => name.endsWith('.ts'))) return
  const { output } = attempt(folder, 'node', FORMULA, 'check', '--no-cache')
  const found = output.split('\n').filter((line) => /^\S/.test(line))
  expect(found.map((line) => line.replace(/\((\d+),\d+\):/, ':$1')).sort()).toEqual(errors.sort())
})
