import { execFileSync } from 'node:child_process'
import { createHash } from 'node:crypto'
import * as fs from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { onTestFinished } from 'vitest'
import { ROOT } from './run.js'

export const digest = (text) => createHash('sha256').update(text).digest('hex').slice(0, 10)

/** A folder outside the checkout, where none of our development dependencies resolves. */
export const OUTSIDE = join(fs.realpathSync(tmpdir()), `formula-tests-${digest(ROOT)}`)

export const npm = (cwd, ...args) =>
  execFileSync('npm', [...args, '--no-audit', '--no-fund', '--prefer-offline'], {
    cwd,
    encoding: 'utf8',
    stdio: 'pipe',
    // On Windows, npm is a batch file.
    shell: process.platform === 'win32',
  })

/**
 * A folder that is filled once for each key, and replaces those of other keys. It appears whole
 * or not at all, because test files run side by side.
 */
export function cachedFolder(parent, name, key, fill) {
  const folder = join(parent, `${name}-${key}`)
  if (fs.existsSync(folder)) return folder
  fs.mkdirSync(parent, { recursive: true })
  for (const entry of fs.readdirSync(parent)) {
    const isStale = entry.startsWith(`${name}-`) && entry !== `${name}-${key}`
    if (isStale) fs.rmSync(join(parent, entry), { recursive: true, force: true })
  }
  const draft = fs.mkdtempSync(join(parent, 'draft-'))
  try {
    fill(draft)
    fs.renameSync(draft, folder)
  } catch (error) {
    fs.rmSync(draft, { recursive: true, force: true })
    if (!fs.existsSync(folder)) throw error
  }
  return folder
}

const buildKey = () => digest(fs.readFileSync(join(ROOT, 'dist/.inputs')))

/** The path of the packed package, as it was last built. */
export function tarball() {
  const folder = cachedFolder(OUTSIDE, 'tarball', buildKey(), (draft) =>
    npm(ROOT, 'pack', '--ignore-scripts', '--pack-destination', draft),
  )
  return join(folder, fs.readdirSync(folder)[0])
}

/** A folder in `parent` where the packed package is installed. It is shared: do not write to it. */
export function installPacked(parent = OUTSIDE) {
  return cachedFolder(parent, 'installed', buildKey(), (draft) => {
    writeFiles(draft, { 'package.json': '{ "private": true, "type": "module" }' })
    npm(draft, 'install', tarball())
  })
}

export function writeFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(dirname(join(folder, name)), { recursive: true })
    fs.writeFileSync(join(folder, name), content)
  }
}

/** Writes files to a folder that lasts for one test, and from which the packed package resolves. */
export function packedProject(files, parent = OUTSIDE) {
  const folder = fs.mkdtempSync(join(installPacked(parent), 'project-'))
  onTestFinished(() => fs.rmSync(folder, { recursive: true, force: true }))
  writeFiles(folder, files)
  return folder
}

/** A folder outside the checkout, which lasts for one test. */
export function emptyFolder() {
  fs.mkdirSync(OUTSIDE, { recursive: true })
  const folder = fs.mkdtempSync(join(OUTSIDE, 'empty-'))
  onTestFinished(() => fs.rmSync(folder, { recursive: true, force: true }))
  return folder
}
