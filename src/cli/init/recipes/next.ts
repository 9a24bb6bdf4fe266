import { Code } from '../edit/print.js'
import { Unsafe } from '../edit/values.js'
import { usesIn } from '../option-places.js'
import type { Recipe } from '../project.js'
import { checkBefore } from '../steps.js'
import { versionOf } from '../versions.js'

const LOADER = 'unplugin-formula/loader'
const SCRIPTS = '*.{js,jsx,mjs,cjs,ts,tsx,mts,cts}'
const MARKED = /use (operator|computation|native)/

const WEBPACK = `(webpackConfig) => {
\twebpackConfig.module.rules.push({
\t\ttest: /\\.[cm]?[jt]sx?$/,
\t\tenforce: 'pre',
\t\tloader: '${LOADER}',
\t})
\treturn webpackConfig
}`

export const next: Recipe = (project) => {
  if (!project.has('next')) return
  project.hosts.add('Next.js')
  const [major = 16, minor = 0] = versionOf(project, 'next') ?? []
  const runs = project.runs('next').filter(({ args }) => !/^(?:start|lint|typegen)$/.test(args[0]!))
  const isTurbopack = runs.map(({ text }) =>
    major >= 16 ? !/--webpack/.test(text) : /--turbo/.test(text),
  )
  const uses = (turbopack: boolean) =>
    runs.length > 0 ? isTurbopack.includes(turbopack) : major >= 16 === turbopack
  // Turbopack rules take a `condition` from Next.js 16 on.
  const condition = major >= 16 && { condition: { all: [{ not: 'foreign' }, { content: MARKED }] } }
  const rule = { ...condition, loaders: [LOADER] }
  const rules =
    major > 15 || (major === 15 && minor >= 3) ? ['turbopack'] : ['experimental', 'turbo']

  const [name = project.moduleName('next.config')] = project.configsOf('next')
  if (!project.files.exists(name))
    project.create(name, 'const config = {}\n\nexport default config\n')
  const lines = [
    uses(true) ? `${rules.join('.')}.rules['${SCRIPTS}'] = { loaders: ['${LOADER}'] }` : [],
    uses(false) ? `webpack: ${WEBPACK.replaceAll('\t', '  ')}` : [],
  ]
  project.edit(name, lines.flat().join('\n'), (config) => {
    if (usesIn(config).length > 0) return
    if (uses(true)) config.set([...rules, 'rules', SCRIPTS], rule)
    if (!uses(false)) return
    if (config.get(['webpack']).length > 0) throw new Unsafe("it has a 'webpack' function")
    const { quote, semicolon } = config.style
    const text = WEBPACK.replaceAll("'", quote).replace(/(?<=\}\)|Config)$/gm, semicolon)
    config.set(['webpack'], new Code(text))
  })

  if (!project.files.exists('tsconfig.json')) return
  if (major < 16) project.classicUsers.add('Next.js')
  // The type check in `next build` refuses operators on objects, so `formula check` replaces it.
  const ignore = ['typescript', 'ignoreBuildErrors']
  const isBuild = ({ args }: { args: string[] }) => args[0] === 'build'
  const typegen = major > 15 || (major === 15 && minor >= 5) ? 'next typegen && ' : ''
  checkBefore(project, 'next', isBuild, `${typegen}formula check`)
  project.edit(name, 'typescript: { ignoreBuildErrors: true },', (config) => {
    if (config.text.includes('ignoreBuildErrors: true')) return
    config.set(ignore, true)
  })
  if (!project.runs('next').some(isBuild)) project.leave('init-unchecked', { tool: 'next build' })
}
