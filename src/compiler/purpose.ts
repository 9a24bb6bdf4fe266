/**
 * What a build is for, if not for production. It changes the form of the output, never its meaning.
 * For either purpose, a graph node's body is not copied, so a breakpoint in it stops on every call.
 * For `'coverage'`, the user's lines also gain no branch.
 */
export type Purpose = 'development' | 'coverage'

/**
 * The purpose that the environment variables show, or else the one that the host passes as `known`.
 */
export function purposeOf(env: Record<string, string | undefined>, known?: Purpose) {
  if (env.NODE_V8_COVERAGE || env.NYC_CONFIG) return 'coverage'
  if (known) return known
  // Under Jest, coverage may be on. `NODE_ENV` is tested too, because Metro's workers also set
  // `JEST_WORKER_ID`.
  if (env.JEST_WORKER_ID && env.NODE_ENV === 'test') return 'coverage'
  return env.NODE_ENV === 'development' ? 'development' : undefined
}
