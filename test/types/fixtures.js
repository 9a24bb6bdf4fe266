// Each folder of fixtures/ is a project. A line that must have an error says so:
//   // error TS2365                     the code
//   // error TS2365 at + 1              and the text at which it starts
//   // error TS2365 at +: Operator …    and the whole message
import { readdirSync, readFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import { expect } from 'vitest'

export const FIXTURES = fileURLToPath(new URL('fixtures', import.meta.url))

export const fixtureNames = readdirSync(FIXTURES, { withFileTypes: true })
  .filter((entry) => entry.isDirectory())
  .map(({ name }) => name)

/** Reads tsc's plain format. */
export function parseFindings(output) {
  return output
    .split(/\n(?! )/)
    .filter((entry) => entry.trim())
    .map((entry) => {
      const [, file, line, column, code, message = entry] =
        /^(.+?)\((\d+),(\d+)\): error TS(\d+): ([^]*)/.exec(entry) ?? []
      return {
        file,
        line: +line,
        column: +column,
        code: +code,
        message: message.trim().replace(/\s*\n\s*/g, ' '),
      }
    })
}

function expectedFindings(folder) {
  return readdirSync(folder).flatMap((file) =>
    readFileSync(join(folder, file), 'utf8')
      .split('\n')
      .flatMap((text, index) => {
        const [code, ...notes] = text.split(' // error TS')
        return notes.map((note) => {
          const [, number, at, message] = /^(\d+)(?: at (.+?))?(?:: (.+))?$/.exec(note)
          return {
            file,
            line: index + 1,
            code: +number,
            column: at ? code.indexOf(at) + 1 : expect.any(Number),
            message: message ?? expect.not.stringMatching(/__formula|\b(?:op|ns)\$/),
          }
        })
      }),
  )
}

/** `name` may be a path. `findings` name their files relative to that folder. */
export function expectFindings(name, findings) {
  const inOrder = (list) =>
    list.toSorted((a, b) => `${a.file}`.localeCompare(b.file) || a.line - b.line || a.code - b.code)
  expect(inOrder(findings)).toEqual(inOrder(expectedFindings(resolve(FIXTURES, name))))
}
