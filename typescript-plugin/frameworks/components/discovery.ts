import { dirname, posix } from 'node:path'
import { absolute } from '../../../src/project/paths.js'
import { Tsconfig } from '../../../src/project/tsconfig.js'
import { orMissing, type Files } from '../../engines/files.js'

/**
 * The frameworks, named by their file extensions. The first that a project uses also checks its
 * plain files.
 */
export const FRAMEWORKS = ['astro', 'vue', 'svelte'] as const
export type Framework = (typeof FRAMEWORKS)[number]

export const frameworkOf = (file: string) => FRAMEWORKS.find((name) => file.endsWith(`.${name}`))

export const isInPackage = (file: string) => file.includes('/node_modules/')

export const readTsconfig = (config: string, files: Files) =>
  new Tsconfig(config, (path) => files.ask('text', path))

/** Folders that a wildcard in a tsconfig never enters. */
const UNLISTED = /^(?:\..*|node_modules|bower_components|jspm_packages)$/

/** The components that a tsconfig's `files` and `include` take, which TypeScript passes over. */
export function listComponents(config: string, files: Files): string[] {
  // A config that get-tsconfig cannot read is tolerated, since the project may have no components
  // at all.
  const tsconfig = orMissing(() => readTsconfig(config, files))
  const { files: named, include = named ? [] : ['.'], exclude = [] } = tsconfig?.config ?? {}
  const resolved = (path: string) => absolute(dirname(config), path)
  const found = new Set(named?.map(resolved).filter(frameworkOf))
  const passed = new Set(exclude.map(resolved))

  const visit = (folder: string) => {
    const real = files.ask('realPath', folder)
    if (passed.has(folder) || passed.has(real)) return
    passed.add(real)
    const entries = files.ask('entries', folder)
    for (const name of entries.files) if (frameworkOf(name)) found.add(posix.join(folder, name))
    for (const name of entries.directories)
      if (!UNLISTED.test(name)) visit(posix.join(folder, name))
  }
  for (const pattern of include.map(resolved)) {
    if (/\.(?:[cm]?[jt]sx?|json)$/.test(pattern)) continue
    const fixed = pattern.replace(/\/[^/]*[*?].*/, '') || '/'
    if (!frameworkOf(fixed) || !files.ask('isFile', fixed)) visit(fixed)
    else found.add(fixed)
  }
  return [...found].filter((file) => (tsconfig ?? readTsconfig(config, files)).lists(file)).sort()
}

const IMPORT = /\b(?:from|import)\s*\(?\s*(['"])([^'"\n]+\.(?:astro|vue|svelte))\1/g

/** The project's own components that these scripts import, by a relative path or by an alias. */
export function importedComponents(
  scripts: readonly string[],
  config: string,
  files: Files,
): string[] {
  let tsconfig: Tsconfig | undefined
  const placesOf = (specifier: string, script: string) =>
    specifier.startsWith('.')
      ? [absolute(dirname(script), specifier)]
      : (tsconfig ??= readTsconfig(config, files)).aliases(specifier).map((path) => absolute(path))
  // TypeScript prefers a declaration file, and then never looks at the component.
  const isDeclared = (path: string) =>
    [`${path}.d.ts`, path.replace(/\.\w+$/, '.d$&.ts')].some((one) => files.ask('isFile', one))

  return scripts
    .filter((script) => !isInPackage(script))
    .flatMap((script) =>
      [...(files.disk.text(script) ?? '').matchAll(IMPORT)].flatMap(([, , specifier]) =>
        placesOf(specifier!, script),
      ),
    )
    .filter((path) => !isInPackage(path) && files.ask('isFile', path) && !isDeclared(path))
}
