import semver from 'semver'
import type { InitProject } from './project.js'

export type Version = [major: number, minor: number]

/** The TypeScripts that a project may be moved to. */
export const RANGES = { classic: '~6.0.3', native: '~7.1.2' }

/** npm reads a manifest's ranges in this mode. */
const LOOSE = { loose: true }

/** The version that is installed if the project's range allows it, else the least in that range. */
export function versionOf(project: InitProject, name: string): Version | undefined {
  const range = String(project.rangeOf(name)).replace(/^npm:.+@/, '')
  const installed = semver.parse(String(project.installed(name)?.version))
  // A tag, a URL and 'catalog:' are no ranges, and '*' and '<6' name no least version.
  const least = semver.validRange(range, LOOSE) ? semver.minVersion(range, LOOSE) : null
  const isAllowed =
    installed && semver.satisfies(installed, range, { ...LOOSE, includePrerelease: true })
  const version = isAllowed || !least || least.version === '0.0.0' ? installed : least
  return version ? [version.major, version.minor] : undefined
}
