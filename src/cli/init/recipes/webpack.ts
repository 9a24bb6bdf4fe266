import { stringValue } from '../../../compiler/syntax/ast.js'
import type { Config } from '../edit/config.js'
import { keyOf, nodesOf, propertyOf, valueOf } from '../edit/values.js'
import type { Recipe } from '../project.js'
import { addPlugin, checkBefore, isWatch, textOf } from '../steps.js'
import { knownOf } from '../tsconfigs.js'
import { versionOf } from '../versions.js'

/**
 * A `reportFiles` for ts-loader that silences it. `transpileOnly` would also change how a
 * `const enum` is emitted.
 */
const REPORT_NOTHING = ['!**/*']

/** webpack and Rspack. */
export const webpack: Recipe = (project) => {
  for (const entry of ['webpack', 'rspack']) {
    const programs = [entry, `${entry}-cli`, `${entry}-dev-server`]
    const names = project.configsOf(entry, programs)
    if (names.length === 0 && project.runs(...programs).length === 0) continue
    project.hosts.add(entry)
    // The base that webpack.dev.js and webpack.prod.js merge.
    names.push(...project.files.list().filter((name) => name.startsWith(`${entry}.common.`)))
    addPlugin(project, names, { entry }, `${entry}.config`)

    for (const name of names.filter((each) => project.tryOpen(each)?.mentions(/^ts-loader$/))) {
      // ts-loader 10 and later require TypeScript 7.
      const [major = 9] = versionOf(project, 'ts-loader') ?? []
      if (major < 10) project.classicUsers.add('ts-loader')
      const lines = `{ loader: 'ts-loader', options: { reportFiles: ['!**/*'] } }`
      project.edit(name, lines, silenceLoader)
      if (knownOf(project, 'tsconfig.json')?.compilerOptions.declaration) {
        project.warn('init-loader-declarations', {})
      }
      if (!textOf(project, [name]).includes('reportFiles')) continue
      for (const program of programs.slice(0, 2))
        checkBefore(project, program, (run) => !isWatch(run))
    }
    const tool = /(?:fork-)?ts-checker-\w+-plugin/.exec(textOf(project, names))?.[0]
    if (tool) project.warn('init-other-checker', { tool })
  }
}

/** ts-loader would report false errors in each file that imports the result of a formula. */
function silenceLoader(config: Config): void {
  const uses = () =>
    nodesOf(config.program, 'Literal').filter((node) => stringValue(node) === 'ts-loader')
  for (const use of uses()) {
    const { parent } = use
    const isBare = parent!.type === 'ArrayExpression' || keyOf(parent!) === 'use'
    if (isBare)
      config.replace(use, { loader: 'ts-loader', options: { reportFiles: REPORT_NOTHING } })
  }
  config.commit()
  config.roots = () =>
    uses().flatMap(({ parent }) => {
      const rule = parent!.parent
      if (keyOf(parent!) !== 'loader' || rule?.type !== 'ObjectExpression') return []
      const given = propertyOf(rule, 'options')
      const options = given && valueOf(given.value)
      const keys = options?.type === 'ObjectExpression' ? options.properties.map(keyOf) : []
      return keys.includes('transpileOnly') || keys.includes('reportFiles') ? [] : [rule]
    })
  config.set(['options', 'reportFiles'], REPORT_NOTHING)
}
