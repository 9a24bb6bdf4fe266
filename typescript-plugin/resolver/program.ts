import type { TypedFile } from '../../src/compiler/operators/typed/resolution.js'
import { digest } from '../engines/files.js'
import type { Types } from '../engines/program.js'
import { dialectIn, type Sources } from './sources.js'
import { FileResolver } from './file.js'
import { Imports } from './imports.js'
import { Survey } from './survey.js'
import { Values } from './values.js'

export interface ResolvedFile extends TypedFile {
  /** The digest of the text that was resolved. */
  digest: string
  /** The presets whose methods the compiled file may call. */
  needs: string[]
}

/** By name, the files that are marked or import a preset. It is plain data, and so can be cached. */
export type ResolvedProgram = Record<string, ResolvedFile>

export interface Circumstances {
  checkJs?: boolean | undefined
  /**
   * Whether there is marked code outside the program, such as in components. It dispatches at run
   * time, so every preset is kept.
   */
  hasOtherMarkedCode?: boolean
}

const LEADING_COMMENTS = /^(?:\s+|#!.*|\/\/.*|\/\*[^]*?\*\/)*/

/** Resolves the operators of every marked file, and finds which presets no file needs any more. */
export function resolveProgram(
  texts: Sources,
  types: Types,
  { checkJs, hasOtherMarkedCode }: Circumstances,
): ResolvedProgram {
  const survey = new Survey(texts, types, new Values(texts, types))
  const imports = new Imports(texts, types)
  const resolved: ResolvedProgram = {}
  for (const file of types.fileNames()) {
    const projection = texts.get(file)
    const isMarked = projection?.hasDirective
    if (!isMarked && !(survey.imports.has(file) && !/\.d\.[cm]?ts$/.test(file))) continue
    const source = texts.sourceOf(file)
    const { language } = dialectIn(texts, file)
    const found =
      isMarked && new FileResolver(file, projection, survey, isChecked(language, source, checkJs))
    const operators = found ? found.operators : {}
    const usesKeys = Object.values(operators).some((one) => one.form === 'dispatch' || !one.rule)
    resolved[file] = {
      operators,
      // Keys cannot be top-level constants in a classic script, which has no scope of its own, or
      // where an import cycle may call a function first.
      mayRunEarly:
        usesKeys &&
        (!/^\s*(?:import|export)\b/m.test(source) ||
          (/\bfunction\b/.test(source) && imports.mayBeInCycle(file))),
      droppedImports: [],
      digest: digest(source),
      needs: found ? [...found.needs] : [],
    }
  }

  const files = Object.entries(resolved)
  const keepsAll = hasOtherMarkedCode || survey.callsMethods
  const needed = new Set([...survey.copied, ...files.flatMap(([, { needs }]) => needs)])
  // A preset whose classes have no types is kept, since its methods would pass for a class's own.
  const isKnown = (name: string) => survey.values.kinds.some(({ preset }) => preset.name === name)
  for (const [file, result] of keepsAll ? [] : files) {
    const imported = survey.imports.get(file) ?? []
    result.droppedImports = imported.filter((name) => isKnown(name) && !needed.has(name))
  }
  return resolved
}

/**
 * Whether TypeScript checks a file. In one that it does not, the inferred types cannot be trusted.
 */
function isChecked(language: string, source: string, checkJs = false): boolean {
  const pragma = /@ts-(no)?check\b/.exec(LEADING_COMMENTS.exec(source)![0])
  return pragma ? !pragma[1] : checkJs || language.startsWith('ts')
}
