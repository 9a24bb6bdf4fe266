import { readdirSync, readFileSync, mkdtempSync, realpathSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join, relative } from 'node:path'
import { expect, onTestFinished } from 'vitest'
import { writeAll } from '../../src/cli/changes/files.js'
import { plan } from '../../src/cli/init/plan.js'
import { writeFiles } from '../support/pack.js'

/** A folder outside the checkout, whose own package.json and TypeScript would be found. */
export function folderOf(files) {
  const folder = mkdtempSync(join(realpathSync(tmpdir()), 'formula-init-'))
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }))
  const isText = (content) => typeof content === 'string' || Buffer.isBuffer(content)
  const texts = Object.entries(files).map(([name, content]) => [
    name,
    isText(content) ? content : `${JSON.stringify(content, null, 2)}\n`,
  ])
  writeFiles(folder, Object.fromEntries(texts))
  return folder
}

export function filesIn(folder) {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => !entry.isDirectory())
    .map(({ parentPath, name }) => join(parentPath, name))
  return Object.fromEntries(
    files.map((file) => [relative(folder, file), readFileSync(file, 'utf8')]),
  )
}

/** Sets a project up, and holds that a second run has nothing to change. */
export function init(given, inside = '.') {
  const folder = folderOf({ 'package.json': {}, ...given })
  const { files: planned, notices } = plan(join(folder, inside))
  writeAll(planned.changes)
  expect(plan(join(folder, inside)).files.changes).toEqual([])
  const files = filesIn(folder)
  return {
    folder,
    files,
    json: (name = 'package.json') => JSON.parse(files[name]),
    said: notices.map(({ message, lines }) => `${message}\n${lines ?? ''}`).join('\n'),
    open: notices
      .filter(({ isOpen }) => isOpen)
      .map(({ message }) => /\[([\w-]+)\]$/.exec(message)[1]),
  }
}
