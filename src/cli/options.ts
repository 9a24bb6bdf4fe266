import { resolve } from 'node:path'
import type { Options } from '../compiler/options.js'
import { Ownership } from '../hosts/node/ownership.js'
import { asWrongUse } from './source.js'

const FLAGS = ['equality', 'strict', 'symbolsNamespace', 'templates', 'optimize'] as const

export type CompilerFlags = Pick<Options, (typeof FLAGS)[number]>

/**
 * The projects around a file. A mistake in a config exits as a wrong use of the command, not as an
 * error in code.
 */
export const ownershipOf = (file: string) => asWrongUse(() => new Ownership(resolve(file)))

/** The options that the flags set. It checks first that the file's config can be used. */
export function optionsFor(file: string, flags: CompilerFlags): Options {
  ownershipOf(file)
  return Object.fromEntries(
    FLAGS.flatMap((name) => (flags[name] === undefined ? [] : [[name, flags[name]]])),
  )
}
