// Finds the program in a command such as `cross-env CI=1 pnpm -C app exec tsc -b`.

export interface Launch {
  /** The program's name: `tsc`, also for `node node_modules/.bin/tsc`. */
  program: string
  /** Whether `program` may name a script: `yarn tsc` runs the script `tsc`, if there is one. */
  mayBeScript: boolean
  /** The index of the first word after the launchers. For `node path/to/tsc`, that is `node`. */
  start: number
  argumentsStart: number
  /** The folder in which the launchers run the program. `undefined` if there are several. */
  folder: string | undefined
}

const PLAIN = /^(?:\w+=.*|cross-env|env|time|--)$/s
const FOLDER_FLAG = /^(?:-C|--dir|--cwd|--prefix)$/
const SELECTING_FLAG = /^(?:-F|--filter|--workspace|--scope)$/
const FOR_EACH_PACKAGE = /^(?:-r|-w|-ws|--recursive|--workspaces|--parallel|--workspace-root)$/
const PACKAGE_PATH =
  /(?:^|\/)node_modules\/(?:\.bin|(?:typescript|vue-tsc|jest|vite|vitest|webpack|@nestjs\/cli)\/(?:bin|lib))\/([\w-]+?)(?:\.[cm]?js)?$/

/** Gives `undefined` where the words hold no program. */
export function launchOf(words: readonly string[]): Launch | undefined {
  let [index, mayBeScript] = [0, false]
  let folder: string | undefined = '.'
  const skipFlags = (takesValue?: RegExp) => {
    for (let word; (word = words[index])?.startsWith('-') && word !== '--'; index++) {
      const [flag, attached] = word.split(/=(.*)/s) as [string, string?]
      const hasValue = [FOLDER_FLAG, SELECTING_FLAG, takesValue].some((one) => one?.test(flag))
      const value = attached ?? (hasValue ? words[++index] : undefined)
      if (FOLDER_FLAG.test(flag)) folder = value
      else if (SELECTING_FLAG.test(flag) || FOR_EACH_PACKAGE.test(flag)) folder = undefined
    }
  }

  for (let word; (word = words[index]) !== undefined;) {
    const start = index++
    const rest = words.slice(index)
    if (PLAIN.test(word)) continue
    if (word === 'dotenv' || word === 'dotenvx' || word === 'env-cmd') {
      if (rest.includes('--')) index += rest.indexOf('--')
      else skipFlags(/^(?:-[efvc]|--file|--environments)$/)
    } else if (word === 'lerna' && rest[0] === 'exec' && rest.includes('--')) {
      folder = undefined
      index += rest.indexOf('--')
    } else if (word === 'npx' || word === 'bunx') {
      // `--package` is not skipped, since it may run another version than the project's.
      while (/^(?:--no|--no-install|--yes|-y)$/.test(words[index] ?? '')) index++
    } else if (/^(?:npm|pnpm|yarn)$/.test(word)) {
      skipFlags()
      mayBeScript = words[index] !== 'exec'
      if (word === 'npm' && mayBeScript && !/^run(?:-script)?$/.test(words[index] ?? '')) {
        return { program: word, mayBeScript: false, start, argumentsStart: start + 1, folder }
      }
      if (/^(?:exec|run|run-script)$/.test(words[index] ?? '')) index++
      skipFlags()
    } else {
      while (word === 'node' && words[index]?.startsWith('-')) {
        index += /^(?:-r|--require|--import|--loader)$/.test(words[index]!) ? 2 : 1
      }
      const byNode = word === 'node' ? PACKAGE_PATH.exec(words[index] ?? '')?.[1] : undefined
      const program = byNode ?? PACKAGE_PATH.exec(word)?.[1] ?? word
      const argumentsStart = byNode ? index + 1 : start + 1
      return { program, mayBeScript, start, argumentsStart, folder }
    }
  }
  return undefined
}
