import coerce from 'semver/functions/coerce.js'
import satisfies from 'semver/functions/satisfies.js'

/** Whether a tool's version is in a semver range. A prerelease counts as its release. */
export const isInRange = (version: unknown, range: string) =>
  satisfies(coerce(String(version)) ?? '', range)
