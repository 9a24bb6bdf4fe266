import { posix } from 'node:path'
import { flagValue, pathFrom, unquoted, type Command } from '../edit/commands.js'
import type { Config } from '../edit/config.js'
import { configsIn, dataOf, ifSafe, propertyOf, valueOf } from '../edit/values.js'
import type { InitProject, Recipe } from '../project.js'
import { addPlugin, declareThrough, textOf } from '../steps.js'

const ENDINGS = ['js', 'mjs', 'ts', 'cjs', 'mts', 'cts']
const TAKES_NO_VALUE = /^(?:-w|--(?:watch|force|emptyOutDir|cors|strictPort|clearScreen|app))$|=/

/** Vite and Vitest, with the frameworks that are Vite plugins, such as SvelteKit. */
export const vite: Recipe = (project) => {
  const [roots, testRoots] = [rootsOf(project, 'vite'), rootsOf(project, 'vitest')]
  const own = project.configsOf('vite', ['vite'], [...roots, ...testRoots])
  const names = [...new Set([...own, ...project.configsOf('vitest', ['vitest'], testRoots)])]
  const plugin = { entry: 'vite', prepare: includeTestProjects }
  if (names.length > 0) addPlugin(project, names, plugin)

  const hasPage = project.has('vite') && project.files.exists('index.html')
  const isUnscripted = (program: string) => project.runs(program).length === 0
  if (own.length > 0 || hasPage || !isUnscripted('vite')) project.hosts.add('Vite')
  if (hasPage && isUnscripted('vite') && own.length === 0) roots.push('.')
  if (project.has('vitest') && isUnscripted('vitest') && names.length === 0) testRoots.push('.')
  // Creates a config where a root has none. Vitest falls back on Vite's config, so either will do
  // for it.
  const provide = (root: string, ...tools: string[]) => {
    const stems = tools.map((tool) => posix.join(root, `${tool}.config`))
    const files = stems.flatMap((stem) => ENDINGS.map((ending) => `${stem}.${ending}`))
    if (!files.some((name) => project.files.exists(name))) addPlugin(project, [], plugin, stems[0])
  }
  for (const root of roots) provide(root, 'vite')
  for (const root of testRoots) provide(root, 'vitest', 'vite')

  const text = textOf(project, own)
  const declarer = /['"](vite-plugin-dts|unplugin-dts)\b/.exec(text)?.[1]
  if (declarer) declareThrough(project, declarer, 'vite', ({ args }) => args[0] === 'build')
  if (text.includes('vite-plugin-checker')) {
    project.warn('init-other-checker', { tool: 'vite-plugin-checker' })
  }
}

/** The root folders of the commands that have no `--config`. Each looks for its config there. */
function rootsOf(project: InitProject, program: string): string[] {
  const runs = project.runs(program).filter((run) => !flagValue(run, '--config', '-c'))
  return runs.flatMap((run) => {
    const given = program === 'vite' ? positionalRoot(run) : flagValue(run, '--root', '-r')
    const root = pathFrom(run.folder, given ?? '.')
    if (root !== undefined && !root.startsWith('..')) return root
    const values = { file: `the config of '${run.text}'`, cause: 'its root is not in this folder' }
    project.leave('init-by-hand', values, 'plugins: [formula()],')
    return []
  })
}

/** `app` in `vite build app`. */
function positionalRoot({ args }: Command): string | undefined {
  const words = args.map(unquoted)
  const isValue = (index: number) =>
    words[index - 1]?.startsWith('-') && !TAKES_NO_VALUE.test(words[index - 1]!)
  const positional = words.filter((word, index) => !word.startsWith('-') && !isValue(index))
  return positional[/^(?:build|dev|serve|preview|optimize)$/.test(positional[0] ?? '') ? 1 : 0]
}

/** A Vitest project that is written inline takes no plugin from the root, unless it extends it. */
function includeTestProjects(config: Config): void {
  const roots = config.roots
  config.roots = () => {
    const inline = roots().flatMap((root) => {
      const test = ifSafe(() => propertyOf(root, 'test'))
      const settings = test && valueOf(test.value)
      const list = settings?.type === 'ObjectExpression' && propertyOf(settings, 'projects')
      const projects = list ? valueOf(list.value) : undefined
      return projects?.type === 'ArrayExpression' ? projects.elements : []
    })
    const separate = inline
      .flatMap((item) => (item && typeof dataOf(item) !== 'string' ? configsIn(item) : []))
      .filter((item) => {
        const inherits = propertyOf(item, 'extends')
        return !inherits || dataOf(inherits.value) === false
      })
    return [...roots(), ...separate]
  }
}
