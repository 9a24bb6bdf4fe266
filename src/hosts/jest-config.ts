const ENTRY = 'unplugin-formula/jest'

interface JestConfig {
  transform?: Record<string, unknown>
  projects?: unknown[]
}

/** Whether a key of Jest's `transform` matches JavaScript or TypeScript. */
export function takesScripts(pattern: string): boolean {
  const matches = (ending: string) => new RegExp(pattern).test(`/project/src/main.${ending}`)
  return ['js', 'jsx', 'mjs', 'ts', 'tsx', 'mts'].some(matches)
}

/**
 * Wraps each script transformer of a Jest config in this package's transformer. Use it when a
 * function creates the config, as `next/jest` does.
 *
 * @example
 * // jest.config.ts
 * import { withFormula } from 'unplugin-formula/jest'
 *
 * export default withFormula({ transform: { '\\.tsx?$': 'ts-jest' } })
 */
export function withFormula<Config extends object>(
  config: Config | Promise<Config> | (() => Config | Promise<Config>),
): () => Promise<Config> {
  return async () => wrapped(await (typeof config === 'function' ? config() : config))
}

function wrapped<Config extends JestConfig>(config: Config): Config {
  const entries = Object.entries(config.transform ?? {}).map(([pattern, transformer]) => {
    const isOurs = [transformer].flat()[0] === ENTRY
    return [pattern, isOurs || !takesScripts(pattern) ? transformer : [ENTRY, { transformer }]]
  })
  const projects = config.projects?.map((one) => (one instanceof Object ? wrapped(one) : one))
  return {
    ...config,
    ...(config.transform && { transform: Object.fromEntries(entries) }),
    ...(projects && { projects }),
  }
}
