import { execSync } from 'node:child_process'
import { mkdirSync, rmSync, statSync } from 'node:fs'
import { join } from 'node:path'

/** A lock that is older than this was left by a process that died. */
const LOCK_LIFE = 10 * 60_000

const changed = (file: string) => statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0

function take(lock: string): boolean {
  try {
    mkdirSync(lock)
    return true
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error
    const taken = changed(lock)
    return taken > 0 && Date.now() - taken > LOCK_LIFE
  }
}

/** Test files run side by side, and two that set up one folder would spoil it. */
export function withLock(folder: string, name: string, work: () => void): void {
  const lock = join(folder, `.tmp-${name}`)
  while (!take(lock)) {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 250)
  }
  try {
    work()
  } finally {
    rmSync(lock, { recursive: true, force: true })
  }
}

/** Runs `npm ci` in a folder, unless what is installed there is newer than its lock file. */
export function install(folder: string): void {
  withLock(folder, 'install', () => {
    const installed = join(folder, 'node_modules/.package-lock.json')
    if (changed(installed) >= changed(join(folder, 'package-lock.json'))) return
    execSync('npm ci --include=dev --ignore-scripts --loglevel=error', {
      cwd: folder,
      stdio: ['ignore', 2, 2],
    })
  })
}
