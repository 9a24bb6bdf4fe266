import { posix } from 'node:path'
import { unquoted } from '../edit/commands.js'
import type { Config } from '../edit/config.js'
import { configsIn, nameOf, nodesOf, Unsafe } from '../edit/values.js'
import type { Recipe } from '../project.js'
import { addPlugin } from '../steps.js'

/** Build scripts that call esbuild's API, or Bun's. */
export const esbuild: Recipe = (project) => {
  const scripts = project
    .runs('node', 'tsx', 'bun')
    .flatMap(({ args }) => args.map(unquoted).filter((word) => /\.[cm]?[jt]s$/.test(word)))
  for (const name of new Set([...scripts.map(posix.normalize), ...project.configsOf('esbuild')])) {
    const config = project.tryOpen(name)
    const entry = config?.mentions(/^esbuild$/)
      ? 'esbuild'
      : config?.text.includes('Bun.build(') && 'bun'
    if (!entry) continue
    project.hosts.add(entry)
    addPlugin(project, [name], { entry, prepare: editBuildCalls })
  }
}

function editBuildCalls(config: Config): void {
  config.roots = () => {
    const calls = nodesOf(config.program, 'CallExpression').filter(
      ({ arguments: given }) => given[0],
    )
    const named = (test: RegExp) => calls.filter(({ callee }) => test.test(nameOf(callee) ?? ''))
    if (named(/^buildSync$/).length > 0) throw new Unsafe('buildSync takes no plugins')
    const builds = named(/^(?:build|context)$/)
    if (builds.length === 0) throw new Unsafe("it has no call of 'build' or 'context'")
    return builds.flatMap((call) => configsIn(call.arguments[0]!))
  }
}
