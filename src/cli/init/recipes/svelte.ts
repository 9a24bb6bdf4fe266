import { asWord, flagValue, ownPrefix } from '../edit/commands.js'
import type { Recipe } from '../project.js'

const KNOWN = /^--(?:tsconfig|watch|preserveWatchOutput|output|incremental)(?:=|$)/

/** Replaces svelte-check in scripts by `formula check`, which runs it with the operators' types. */
export const svelte: Recipe = (project) => {
  project.rewrite(['svelte-check', 'sv'], (command, script) => {
    const { program, args, text } = command
    if (program === 'sv' && args[0] !== 'check') return undefined
    if (!args.every((word) => !word.startsWith('-') || KNOWN.test(word))) {
      return void project.leave('init-script', {
        script,
        command: text,
        cause: "'formula check' lacks its flags",
      })
    }
    const usual = ['tsconfig.json', 'jsconfig.json'].find((name) => project.files.exists(name))
    const config = (flagValue(command, '--tsconfig') ?? usual)?.replace(/^\.\//, '')
    if (!config) return undefined
    const path = config === 'tsconfig.json' ? '' : ` -p ${asWord(config)}`
    return `${ownPrefix(command)}formula check${path}${args.includes('--watch') ? ' --watch' : ''}`
  })
}
