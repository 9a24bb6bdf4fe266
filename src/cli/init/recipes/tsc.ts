import { posix } from 'node:path'
import { asWord, ownPrefix, pathFrom, RUNS_ARGUMENTS, unquoted } from '../edit/commands.js'
import type { Command } from '../edit/commands.js'
import type { InitProject, Recipe } from '../project.js'
import { PATHS, readTscFlags, type TscCall } from '../tsc-flags.js'
import {
  configAbove,
  configAt,
  familyOf,
  isSolution,
  pathBetween,
  readTsconfig,
} from '../tsconfigs.js'

const COMPILERS = ['tsc', 'vue-tsc', 'tsgo', 'tsc-watch']
const MENTION = new RegExp(`(?:^|/)(?:${COMPILERS.join('|')})(?:\\.js|\\.cmd)?$`)
/** Programs that never run an argument `tsc` as the compiler, as in `echo tsc` or `run-s tsc`. */
const RUNS_NO_PROGRAM =
  /^(?:echo|rm|rimraf|mkdir|cp|mv|cd|formula|nest|run|run-[sp]|npm-run-all2?|turbo|nx)$/

/** Replaces `tsc` and `vue-tsc` in scripts by `formula check` or `formula build`. */
export const tsc: Recipe = (project) => {
  if (project.runs('formula').some(({ args }) => args[0] === 'build'))
    project.hosts.add('formula build')
  project.rewriteEverywhere((command, script) => {
    const result = COMPILERS.includes(command.program)
      ? translate(project, command, script)
      : hidesCompiler(command) && { cause: `it is not known how '${command.program}' runs it` }
    if (!result || typeof result === 'string') return result || undefined
    project.leave('init-script', { script, command: command.prefix + command.text, ...result })
  })
}

function hidesCompiler({ program, args }: Command): boolean {
  if ([program, args[0], args[1]].some((word) => RUNS_NO_PROGRAM.test(word ?? ''))) return false
  // The quoted arguments of `concurrently` and the like are skipped, since they are rewritten as
  // scripts of their own.
  const isNested = RUNS_ARGUMENTS.test(program)
  const bare = args.filter(
    (word, index) => !isNested || (!/^["']|^-/.test(word) && !args[index - 1]?.startsWith('-')),
  )
  return [program, ...bare]
    .flatMap((word) => unquoted(word).split(/\s+/))
    .some((word) => MENTION.test(word))
}

/**
 * Translates one `tsc` command. Returns its new text, `undefined` if it can stay, or the `cause`
 * for which it is left to the user.
 */
function translate(project: InitProject, command: Command, script: string) {
  const { program, args, prefix, folder } = command
  const call = readTscFlags(args.map(unquoted))
  if (call === 'chore') return undefined
  if (!call) return { cause: 'a tsconfig cannot stand for its arguments' }
  call.watches ||= program === 'tsc-watch'
  if (call.watches && call.projects.length > 1) return { cause: 'it watches several projects' }
  const caller = project
    .callsOf(script)
    .find(({ args }) => args.some((one) => !/^(?:--|-w|--watch)$/.test(one)))
  if (caller) return { cause: `'${caller.prefix}${caller.text}' adds arguments to it` }
  const start = launcherOf(project, command)
  if (!start) return { cause: 'its launcher cannot be given another program' }

  const commands: string[] = []
  for (const path of call.projects.length > 0 ? call.projects : [undefined]) {
    const rest = argumentsFor(project, call, folder, path, script)
    if (typeof rest !== 'string') return rest
    // dotenv-cli consumes every flag ahead of `--`, so ours must come after one.
    const needsDashes = /\bdotenv (?!.*--\s)/.test(prefix)
    if (needsDashes && args.length > 0) return { cause: "dotenv keeps flags that follow no '--'" }
    commands.push(`${ownPrefix(command)}${needsDashes ? '-- ' : ''}${start} ${rest}`)
  }
  return commands.join(' && ')
}

/**
 * How to start `formula` so that Node's flags, such as a larger heap, are kept. `undefined` if they
 * cannot be.
 */
function launcherOf({ root, workspaceRoot = root }: InitProject, { text, folder }: Command) {
  const [, withFlags] = /^(node\s+-.*?\s)\S*node_modules\//.exec(text) ?? []
  if (!withFlags) return 'formula'
  const isInstalledHere = folder === '.' && workspaceRoot === root
  return isInstalledHere ? `${withFlags}node_modules/unplugin-formula/dist/cli.js` : undefined
}

function argumentsFor(
  project: InitProject,
  { isBuild, watches, options: { noEmit, ...others } }: TscCall,
  folder: string | undefined,
  path: string | undefined,
  script: string,
): string | { cause: string } {
  const place = pathFrom(folder, path ?? '.')
  const base = place && (path || isBuild ? configAt(project, place) : configAbove(project, place))
  const options = noEmit === false ? { ...others, noEmit } : others
  const family = base ? familyOf(project, base) : []
  let given = path && pathFrom('.', path)?.replace(/^(?:\.|tsconfig\.json)$/, '')
  let config = base
  if (Object.keys(options).length > 0) {
    if (!base || !project.json(base)) return { cause: 'its tsconfig was not found' }
    if (isBuild && family.length > 1) return { cause: 'its flags apply to several projects' }
    config = withOptions(project, base, folder!, options, script)
    if (config !== base) given = pathBetween(project, folder!, config)
  }
  if (base) project.checked.add(base)

  // If a config cannot be read, `build` is the safe choice: under `noEmit` it writes nothing.
  const isSilent = (name: string) =>
    isSolution(project, name) || readTsconfig(project, name)?.compilerOptions.noEmit
  const built = isBuild && config ? familyOf(project, config) : [config]
  const emits = !noEmit && !built.every((name) => name && isSilent(name))
  if (emits) project.hosts.add('formula build')
  const isAlone = !isBuild && (!base || family.length > 1)
  return [
    emits ? 'build' : 'check',
    (given ?? path) ? `-p ${asWord(given ?? path!)}` : [],
    isAlone ? '--no-references' : [],
    watches ? '--watch' : [],
  ]
    .flat()
    .join(' ')
}

/**
 * Our commands take no compiler flags, so the flags go into a new tsconfig that extends `base`.
 * Returns the name of the config to use.
 */
function withOptions(
  project: InitProject,
  base: string,
  folder: string,
  flags: TscCall['options'],
  script: string,
): string {
  const home = posix.dirname(base)
  const fromHome = (path: string) => pathBetween(project, home, path) || '.'
  const present: Record<string, unknown> = { ...readTsconfig(project, base)?.compilerOptions }
  const added = Object.entries(flags).flatMap(([key, flag]) => {
    if (!PATHS.includes(key)) {
      // Only a boolean can be compared with the config: get-tsconfig respells other values, and
      // adds implied ones.
      return typeof flag === 'boolean' && present[key] === flag ? [] : [[key, flag]]
    }
    const path = pathFrom(folder, String(flag))
    const value = path === undefined ? flag : fromHome(path)
    return pathFrom('.', present[key] as string) === value ? [] : [[key, value]]
  })
  if (added.length === 0) return base

  const { references } = project.json(base)!
  const content = {
    extends: `./${posix.basename(base)}`,
    compilerOptions: Object.fromEntries(added),
    ...(references !== undefined && { references }),
  }
  const stem = posix.join(home, `tsconfig.${script.replace(/\W+/g, '-')}`)
  let name = `${stem}.json`
  for (let count = 2; project.files.exists(name); count++) name = `${stem}-${count}.json`
  project.create(name, content)
  return name
}
