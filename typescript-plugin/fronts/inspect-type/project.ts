import { dirname, join, parse, resolve } from 'node:path'
import { ourEntries } from '../../../src/project/options.js'
import { upwards } from '../../../src/project/paths.js'
import { readText } from '../../../src/project/text.js'
import { Tsconfig } from '../../../src/project/tsconfig.js'
import { statOf, withSlashes } from '../../engines/files.js'
import { refusal, shortPath } from '../../engines/problems.js'

/** A project of one file, which exists only in memory, beside the user's tsconfig. */
export interface ProbeProject {
  folder: string
  /** The user's tsconfig. */
  base: string | undefined
  config: string
  configText: string
  file: string
}

/** The compiler options if there is no tsconfig, or only one that lists references. */
const DEFAULTS = { strict: true, target: 'esnext', module: 'preserve', allowJs: true, types: [] }

/**
 * Options for output and unused code are turned off. They affect no type, and may not suit a single
 * file.
 */
const OVERRIDES = {
  composite: false,
  incremental: false,
  declaration: false,
  declarationMap: false,
  emitDeclarationOnly: false,
  isolatedDeclarations: false,
  declarationDir: null,
  tsBuildInfoFile: null,
  noEmit: true,
  noCheck: false,
  noUnusedLocals: false,
  noUnusedParameters: false,
  noErrorTruncation: true,
  skipLibCheck: true,
  moduleDetection: 'force',
}

/**
 * A plugin entry under which the probe file is compiled, whatever the project's `include` and
 * `exclude` say.
 */
const EVERY_FILE = {
  name: 'unplugin-formula/typescript-plugin',
  include: null,
  exclude: '**/node_modules/**',
}

function findBase(cwd: string, given: string | undefined): string | undefined {
  const places = given === undefined ? [...upwards(cwd)] : [resolve(cwd, given)]
  const found = places
    .map((path) => (statOf(path)?.isDirectory() ? join(path, 'tsconfig.json') : path))
    .find((path) => statOf(path)?.isFile())
  if (found || given === undefined) return found
  const cause = 'There is no tsconfig there.'
  throw refusal('project-invalid', { place: shortPath(places[0]!), cause })
}

export function probeProject(cwd: string, given: string | undefined): ProbeProject {
  const base = findBase(cwd, given)
  const folder = base ? dirname(base) : cwd
  const file = withSlashes(join(folder, '__inspect-type.ts'))
  const own = base ? new Tsconfig(base, readText).compilerOptions : {}
  const compilerOptions = {
    ...(Object.keys(own).length === 0 && DEFAULTS),
    ...OVERRIDES,
    rootDir: parse(folder).root,
    plugins: [...ourEntries(own.plugins), EVERY_FILE],
  }
  return {
    folder,
    base,
    config: withSlashes(join(folder, '__inspect-type.json')),
    configText: JSON.stringify({ extends: base, compilerOptions, files: [file], include: [] }),
    file,
  }
}
