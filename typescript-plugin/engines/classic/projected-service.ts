import { readFileSync } from 'node:fs'
import type ts from 'typescript'
import { PRELUDE, rootsFor } from '../prelude.js'
import { borrowFile, borrowResolutions, type SourceFile, type TypeScript } from './typescript.js'

/** A program, and other text for some of its files. It is a new object after any change. */
interface Replaced {
  program: ts.Program
  get(fileName: string): { source: string; text: string } | undefined
}

/**
 * Host methods that are hidden from the projected service, which would otherwise update tsserver's
 * project, or take over its caches and watchers.
 */
const WITHHELD = [
  'updateFromProject',
  'setCompilerHost',
  'onReleaseOldSourceFile',
  'onReleaseParsedCommandLine',
  'resolveModuleNames',
  'resolveTypeReferenceDirectives',
  'hasInvalidatedLibResolutions',
  'hasChangedAutomaticTypeDirectiveNames',
]

/**
 * A second language service, over the projected program. tsserver's own must keep the user's text,
 * which other projects share and from which it counts lines. Files that are not projected are
 * shared with it.
 */
export function createProjectedService(
  typescript: TypeScript,
  host: ts.LanguageServiceHost,
  current: () => Replaced,
): ts.LanguageService {
  const numbers = new WeakMap<object, number>()
  let count = 0
  const numberOf = (thing: object) => numbers.get(thing) ?? (numbers.set(thing, ++count), count)
  const changed = (fileName: string) => {
    const projection = current().get(fileName)
    return projection?.text === projection?.source ? undefined : projection
  }
  const borrow = (fileName: string) => borrowFile(current().program, fileName)
  const prelude = { text: readFileSync(PRELUDE, 'utf8') }
  const replacementOf = (fileName: string): { text: string } | undefined =>
    fileName === PRELUDE ? prelude : changed(fileName)

  const overrides = {
    ...Object.fromEntries(WITHHELD.map((name) => [name, undefined])),
    ...borrowResolutions(typescript, () => current().program),
    hasInvalidatedResolutions: () => true,
    getProjectVersion: () => String(numberOf(current())),
    getScriptFileNames: () =>
      rootsFor(current().program.getRootFileNames(), current().program.getCompilerOptions()),
    getScriptKind: (fileName: string) =>
      fileName === PRELUDE ? typescript.ScriptKind.TS : host.getScriptKind?.(fileName),
    getScriptVersion(fileName: string) {
      const replacement = replacementOf(fileName)
      return replacement ? `projected ${numberOf(replacement)}` : borrow(fileName)?.version
    },
    getScriptSnapshot(fileName: string) {
      const text = (replacementOf(fileName) ?? borrow(fileName))?.text
      return text === undefined ? undefined : typescript.ScriptSnapshot.fromString(text)
    },
  }
  const projectedHost = new Proxy(host, {
    get(target, name) {
      const value: unknown = Reflect.get(name in overrides ? overrides : target, name)
      return typeof value === 'function' ? value.bind(target) : value
    },
  })

  const parsed = new WeakMap<object, { key: string; file: SourceFile }>()
  const obtain: ts.DocumentRegistry['acquireDocumentWithKey'] = (
    fileName,
    _path,
    _settings,
    settingsKey,
    snapshot,
    version,
    kind,
    parsing,
  ) => {
    const replacement = replacementOf(fileName)
    if (!replacement) return borrow(fileName)!
    const key = `${settingsKey} ${typeof parsing === 'object' && parsing.impliedNodeFormat}`
    if (parsed.get(replacement)?.key !== key) {
      const { createLanguageServiceSourceFile: create } = typescript
      parsed.set(replacement, {
        key,
        file: create(fileName, snapshot, parsing!, version, true, kind),
      })
    }
    return parsed.get(replacement)!.file
  }
  return typescript.createLanguageService(projectedHost, {
    ...typescript.createDocumentRegistry(),
    acquireDocumentWithKey: obtain,
    updateDocumentWithKey: obtain,
    releaseDocumentWithKey() {},
  })
}
