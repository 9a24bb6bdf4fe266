import { isFixed } from './edit/commands.js'

export type OptionValue = string | boolean | string[]

/** What a command line of `tsc` asks for. */
export interface TscCall {
  /** Whether `--build` is given, under which referenced projects are built too. */
  isBuild: boolean
  watches: boolean
  /** The projects as the command names them. With none, tsc takes the nearest tsconfig.json. */
  projects: string[]
  /** The compiler options that it lays over the config's. */
  options: Record<string, OptionValue>
}

const names = (list: string) => list.split(/\s+/)

export const PATHS = names('outDir declarationDir rootDir outFile baseUrl')
const WORDS = names('module target moduleResolution jsx newLine project tsBuildInfoFile locale')
const LISTS = names('lib types')
const SWITCHES = names(`build watch noEmit noEmitOnError noEmitHelpers emitDeclarationOnly
  declaration declarationMap sourceMap inlineSourceMap inlineSources skipLibCheck composite strict
  strictNullChecks strictFunctionTypes strictPropertyInitialization allowJs checkJs noUnusedLocals
  noUnusedParameters noImplicitAny noImplicitThis noImplicitReturns noImplicitOverride
  noUncheckedIndexedAccess removeComments esModuleInterop isolatedModules importHelpers
  resolveJsonModule stripInternal downlevelIteration experimentalDecorators emitDecoratorMetadata
  force verbose pretty incremental preserveWatchOutput`)
/** Flags that only affect how tsc prints and caches, and so can be dropped. */
const NEEDLESS = names(
  'force verbose pretty incremental preserveWatchOutput tsBuildInfoFile locale',
)
/** Flags with which tsc checks nothing. Such a command is left as it is. */
const CHORES = names('version help init clean dry showconfig listfilesonly all')

const SHORT = {
  b: 'build',
  w: 'watch',
  p: 'project',
  t: 'target',
  m: 'module',
  i: 'incremental',
  h: 'help',
}
const SHORT_ALONE: Record<string, string> = { ...SHORT, v: 'version', d: 'declaration' }
const SHORT_IN_BUILD: Record<string, string> = { ...SHORT, v: 'verbose', d: 'dry', f: 'force' }

/**
 * Parses tsc's arguments. Returns `undefined` if a tsconfig cannot express them: a source file, a
 * shell variable or an unknown flag.
 */
export function readTscFlags(args: readonly string[]): TscCall | 'chore' | undefined {
  const words = [...args]
  const isBuild = /^--?(?:b|build)$/i.test(words[0] ?? '')
  // TypeScript reads the name of a flag in any case.
  const nameOf = (word: string) => {
    const name = /^--?(.+)/.exec(word)?.[1]?.toLowerCase()
    const short = isBuild ? SHORT_IN_BUILD : SHORT_ALONE
    return name && Object.hasOwn(short, name) ? short[name] : name
  }
  if (words.some((word) => CHORES.includes(nameOf(word) ?? ''))) return 'chore'
  if (!words.every(isFixed)) return undefined

  const flags: Record<string, OptionValue> = {}
  const paths: string[] = []
  for (let word; (word = words.shift()) !== undefined;) {
    const written = nameOf(word)
    const name = [...PATHS, ...WORDS, ...LISTS, ...SWITCHES].find(
      (one) => one.toLowerCase() === written,
    )
    if (!written) paths.push(word)
    else if (!name) return undefined
    else if (SWITCHES.includes(name)) {
      flags[name] = /^(?:true|false)$/.test(words[0] ?? '') ? words.shift() === 'true' : true
    } else {
      const value = words.shift()
      if (value === undefined || value === 'null') return undefined
      flags[name] = LISTS.includes(name) ? value.split(',') : value
    }
  }
  if (paths.length > 0 && !isBuild) return undefined
  const { build: _, watch, project, ...rest } = flags
  const options = Object.entries(rest).filter(([name]) => !NEEDLESS.includes(name))
  const projects = project === undefined ? paths : [String(project)]
  return { isBuild, watches: !!watch, projects, options: Object.fromEntries(options) }
}
