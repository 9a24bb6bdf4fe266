import { createRequire } from 'node:module'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { failedStart, type Installation } from '../installation.js'
import type { Api, Sync } from './api.js'

/** The file-system callbacks of the native process. For one that is left out, it uses the disk. */
export interface Callbacks {
  readFile(file: string): string | undefined
  fileExists?(file: string): boolean
  directoryExists?(folder: string): boolean
  getAccessibleEntries?(folder: string): object
  realpath?(file: string): string
}

export interface NativeCompiler {
  sync: Sync
  /** The script of the package's `tsc` command. */
  command: string
  /**
   * Starts a native process, with writing disabled. `runExternalCode` lets it run the content
   * mappers of a tsconfig.
   */
  start(callbacks: Callbacks, options: { runExternalCode: boolean }): Api
}

/**
 * Matches the standard library's files. They are large and change only with the version, so the
 * native process reads them itself.
 */
const LIBRARY = /\/@typescript\/typescript-[^/]+\/lib\/lib\.[^/]+$/

/** Loads TypeScript 7, through nothing but its package's `exports` and `bin`. */
export async function loadNative(installation: Installation): Promise<NativeCompiler> {
  const require = createRequire(join(installation.folder, 'package.json'))
  const load = (name: string) => import(pathToFileURL(require.resolve(name)).href)
  try {
    const [sync, { serverFS }] = await Promise.all([
      load('typescript/sync') as Promise<Sync>,
      load('typescript/fs'),
    ])
    const { useOS, noop } = serverFS
    const start: NativeCompiler['start'] = ({ readFile, ...others }, { runExternalCode }) => {
      const fs = {
        fileExists: useOS,
        directoryExists: useOS,
        getAccessibleEntries: useOS,
        realpath: useOS,
        stat: useOS,
        writeFile: noop,
        removeFile: noop,
        ...others,
        readFile: (file: string) => (LIBRARY.test(file) ? useOS : readFile(file)),
      }
      try {
        return new sync.API({ cwd: process.cwd(), fs, runExternalCode })
      } catch (error) {
        throw failedStart(installation, error)
      }
    }
    const command = join(installation.folder, require('./package.json').bin.tsc)
    return { sync, command, start }
  } catch (error) {
    throw failedStart(installation, error)
  }
}
