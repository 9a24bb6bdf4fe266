import { dataOf } from '../edit/values.js'
import type { Recipe } from '../project.js'
import { checkBefore } from '../steps.js'

const MODULE = 'unplugin-formula/nuxt'
const CHECK = 'nuxt prepare && formula check'

export const nuxt: Recipe = (project) => {
  const [name = 'nuxt.config.ts'] = project.configsOf('nuxt')
  if (!project.files.exists(name) && !project.has('nuxt')) return
  project.hosts.add('Nuxt')
  if (!project.files.exists(name)) project.create(name, 'export default defineNuxtConfig({})\n')
  project.edit(name, `modules: ['${MODULE}'],`, (config) => {
    if (!config.mentions(/^unplugin-formula\/nuxt$/)) config.add(['modules'], 'first', MODULE)
  })

  project.rewrite(['nuxt', 'nuxi'], ({ args, prefix }) => {
    if (args.join(' ') === 'typecheck') return prefix + CHECK
  })
  if (!/\btypeCheck\b/.test(project.tryOpen(name)?.text ?? '')) return
  // `typeCheck` runs vue-tsc in the build, which refuses operators on objects.
  const path = ['typescript', 'typeCheck']
  project.edit(name, 'typescript: { typeCheck: false },', (config) => {
    if (config.get(path).every((node) => dataOf(node) === false)) return
    config.set(path, false)
    for (const program of ['nuxt', 'nuxi']) {
      checkBefore(project, program, ({ args }) => /^(?:build|generate)$/.test(args[0]!), CHECK)
    }
  })
}
