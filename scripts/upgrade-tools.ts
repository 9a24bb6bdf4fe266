// Moves the lock files of the tools that tests run to their newest releases, across major versions.
// The tests install from those files, so the next run uses the new tools. It prints what moved.
import { execSync } from 'node:child_process'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { ROOT } from './paths.ts'

/**
 * Each directory, with the packages that stay within their major version there. Directories that
 * pin an old version on purpose, such as test/toolchains/5.9 and vscode, are not listed.
 * TypeScript stays at 6 where a tool needs its API.
 */
const DIRECTORIES: Record<string, RegExp | null> = {
  examples: /^typescript$/,
  playground: null,
  site: /^typescript$/,
  'test/components/tools': /^typescript$/,
  'test/eslint/tools': /^typescript$/,
  'test/frameworks/tools': /^typescript$/,
  'test/hosts/compilers': null,
  // babel-jest needs Babel 7. ts-loader 10 needs TypeScript 7, and is in test/hosts/compilers.
  'test/hosts/tools': /^(?:typescript$|ts-loader$|@babel\/)/,
  'test/init/scaffolders': /^yarn$/,
  'test/inspect/tools': null,
  'test/node/tools': null,
  // The Babel plugins of React Compiler and React Native Worklets need Babel 7.
  'test/operators/tools': /^@babel\//,
  'test/toolchains/6': /^typescript$/,
  'test/toolchains/7.1': null,
  // Sample code, whose figures the manual records. math.gl 5 does not check without Apache Arrow.
  'test/toolchains/packages': /^@math\.gl\//,
}

type Ranges = Record<string, string>

interface LockedPackage {
  version?: string
  dependencies?: Ranges
  devDependencies?: Ranges
  optionalDependencies?: Ranges
}

/** The locked version of each direct dependency, except aliases such as `vite5` and local paths. */
function readVersions(directory: string): Map<string, string> {
  const { packages }: { packages: Record<string, LockedPackage> } = JSON.parse(
    readFileSync(join(ROOT, directory, 'package-lock.json'), 'utf8'),
  )
  const { dependencies, devDependencies, optionalDependencies } = packages['']!
  const ranges = Object.entries({ ...dependencies, ...devDependencies, ...optionalDependencies })
  const names = ranges.filter(([, range]) => !range.includes(':')).map(([name]) => name)
  return new Map(names.map((name) => [name, packages[`node_modules/${name}`]!.version!]))
}

function upgradeLockFile(directory: string, command: string): void {
  const previous = readVersions(directory)
  execSync(`npm ${command} --package-lock-only --ignore-scripts --loglevel=error`, {
    cwd: join(ROOT, directory),
    stdio: ['ignore', 'ignore', 'inherit'],
  })
  for (const [name, version] of readVersions(directory)) {
    if (version !== previous.get(name))
      console.log(`${directory}: ${name} ${previous.get(name)} → ${version}`)
  }
}

// Our own dependencies move within their ranges, as they do in a user's fresh install.
upgradeLockFile('.', 'update')
for (const [directory, sameMajor] of Object.entries(DIRECTORIES)) {
  const specifiers = [...readVersions(directory)].map(
    ([name, version]) => `${name}@${sameMajor?.test(name) ? parseInt(version) : 'latest'}`,
  )
  upgradeLockFile(directory, `install ${specifiers.join(' ')}`)
}
