import { posix } from 'node:path'
import { launchOf, type Launch } from './launchers.js'

/** One program that a package.json script runs, such as `tsc -b` in `CI=1 npx tsc -b`. */
export interface Command extends Pick<Launch, 'program' | 'mayBeScript'> {
  /** As written, with their quotes. */
  args: string[]
  /** The program and its arguments. */
  text: string
  /** Variables and launchers, such as `CI=1 npx `. */
  prefix: string
  /**
   * Its working folder, relative to the package. `undefined` if that is unknown, or there are
   * several.
   */
  folder: string | undefined
}

/** The new text of a command, with its prefix. `undefined` leaves it. */
export type Rewrite = (command: Command) => string | undefined

const TOKEN =
  /[12]?>&\d|&&|\|\||[;|&()]|[12]?>>?|<|(?:"(?:\\.|[^"\\])*"|'[^']*'|\\.|[^\s;|&()<>])+/g
const OPERATOR = /^(?:[;|&()<]|[12]?>)/
/** Programs whose quoted arguments are commands themselves, as in `concurrently "tsc -w"`. */
export const RUNS_ARGUMENTS = /^(?:concurrently|conc|nodemon|sh|bash|cross-env-shell|chokidar)$/

export const unquoted = (word: string) => word.replace(/"([^"]*)"|'([^']*)'/g, '$1$2')

/** Whether a word means the same in every shell and at every time. */
export const isFixed = (word: string) => !/[$%`*~"]/.test(word)

/**
 * Quotes a path for a script if it needs that. Double quotes work in the shells of every system.
 */
export const asWord = (text: string) => (/^[\w@./:+-]+$/.test(text) ? text : `"${text}"`)

/**
 * Resolves a path that a command in `folder` names, relative to the package. `undefined` if that
 * cannot be known.
 */
export function pathFrom(folder: string | undefined, path: string | undefined): string | undefined {
  const isKnown = folder !== undefined && path !== undefined && isFixed(path) && path !== '-'
  if (!isKnown || posix.isAbsolute(path)) return undefined
  return posix.join(folder, path.replaceAll('\\', '/'), '.')
}

/**
 * The command's prefix, less a runner that would not start our `formula`. Before an install,
 * `npx formula` would fetch an unrelated package, and in another package's folder `yarn formula`
 * would find nothing.
 */
export function ownPrefix({ prefix, folder }: Command): string {
  const runner = folder === '.' ? 'npx|bunx|npm exec' : 'npx|bunx|yarn|pnpm'
  return prefix.replace(
    new RegExp(`(?<!\\S)(?:${runner})\\s+(?:(?:--|--no\\S*|-y|--yes)\\s+)*$`),
    '',
  )
}

/** Offers each command of a script to `rewrite`. All else keeps its text. */
export function rewriteCommands(script: string, rewrite: Rewrite): string {
  return rewriteIn('.', script, rewrite)
}

function rewriteIn(start: string | undefined, script: string, rewrite: Rewrite): string {
  // A stack of working folders: `(` starts a subshell, and a `cd` inside it ends at the `)`.
  const folders = [start]
  let [result, copied] = ['', 0]
  let tokens: RegExpExecArray[] = []
  const finish = () => {
    const command = commandOf(script, tokens, folders.at(-1))
    if (!command) return
    if (/^(?:cd|pushd|popd)$/.test(command.program)) {
      const [target] = command.args.map(unquoted)
      folders[folders.length - 1] = pathFrom(command.folder, target)
    }
    const text = rewrite(command) ?? rewriteNested(command, rewrite)
    if (text === undefined) return
    result += script.slice(copied, tokens[0]!.index) + text
    copied = tokens[0]!.index + command.prefix.length + command.text.length
  }
  for (const token of script.matchAll(TOKEN)) {
    if (!OPERATOR.test(token[0])) {
      tokens.push(token)
      continue
    }
    finish()
    tokens = []
    if (token[0] === '(') folders.push(folders.at(-1))
    else if (token[0] === ')' && folders.length > 1) folders.pop()
    // After `cd a && b &` the shells of different systems are in different folders.
    else if (token[0] === '&' && folders.at(-1) !== start) folders[folders.length - 1] = undefined
  }
  finish()
  return result + script.slice(copied)
}

function commandOf(script: string, tokens: RegExpExecArray[], from?: string): Command | undefined {
  const words = tokens.map(([word]) => word)
  const launch = launchOf(words.map(unquoted))
  if (!launch) return undefined
  const { program, mayBeScript, start, argumentsStart, folder } = launch
  return {
    program,
    mayBeScript,
    args: words.slice(argumentsStart),
    text: script.slice(tokens[start]!.index, tokens.at(-1)!.index + words.at(-1)!.length),
    prefix: script.slice(tokens[0]!.index, tokens[start]!.index),
    folder: pathFrom(from, folder),
  }
}

function rewriteNested(command: Command, rewrite: Rewrite): string | undefined {
  if (!RUNS_ARGUMENTS.test(command.program)) return undefined
  const inner = (_: string, quote: string, script: string) =>
    quote + rewriteIn(command.folder, script, rewrite) + quote
  return command.prefix + command.text.replace(/(["'])(.*?)\1/g, inner)
}

export function commandsIn(script: string): Command[] {
  const found: Command[] = []
  rewriteCommands(script, (command) => void found.push(command))
  return found
}

/** The value of a flag, written `--flag value` or `--flag=value`. */
export function flagValue({ args }: Command, ...names: string[]): string | undefined {
  const words = args.map(unquoted).flatMap((word) => word.split(/(?<=^-[\w-]+)=/))
  const index = words.findIndex((word) => names.includes(word))
  return index < 0 ? undefined : words[index + 1]
}
