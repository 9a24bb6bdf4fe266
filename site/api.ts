// Writes the API reference from the package's declarations, a page for each entry.
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { Application, Converter, ReflectionKind, type TypeDocOptions } from 'typedoc'
import type { PluginOptions } from 'typedoc-plugin-markdown'
import { HERE, ROOT } from './pages.ts'

interface Conditions {
  types?: string
  import?: Conditions
}

interface Manifest {
  name: string
  exports: Record<string, string | Conditions>
}

const { name, exports }: Manifest = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'))

/** The name by which each file of declarations is imported. The tsconfig's plugins have no API. */
const ENTRIES = new Map(
  Object.entries(exports).flatMap(([path, conditions]) => {
    if (typeof conditions === 'string' || path.startsWith('./typescript-plugin')) return []
    const types = conditions.import?.types ?? conditions.types
    return types ? [[join(ROOT, types), name + path.slice(1)] as const] : []
  }),
)

export async function writeApiPages(out: string): Promise<void> {
  const options: TypeDocOptions & PluginOptions = {
    name: 'API reference',
    entryPoints: [...ENTRIES.keys()].map((file) => file.replaceAll('\\', '/')),
    tsconfig: join(HERE, 'tsconfig.api.json'),
    plugin: [import.meta.resolve('typedoc-plugin-markdown')],
    out,
    readme: 'none',
    skipErrorChecking: true,
    excludeExternals: true,
    disableSources: true,
    validation: { notExported: false },
    groupOrder: ['Functions', 'Classes', 'Variables', '*'],
    logLevel: 'Warn',
    router: 'module',
    entryFileName: 'index.md',
    hidePageHeader: true,
    hideBreadcrumbs: true,
    useCodeBlocks: true,
    expandParameters: true,
    parametersFormat: 'table',
    propertiesFormat: 'list',
    sanitizeComments: true,
  }
  const app = await Application.bootstrapWithPlugins(options)
  app.converter.on(Converter.EVENT_CREATE_DECLARATION, (context, reflection) => {
    if (!reflection.kindOf(ReflectionKind.Module)) return
    const file = context.getSymbolFromReflection(reflection)?.declarations?.[0]?.getSourceFile()
    reflection.name = (file && ENTRIES.get(join(file.fileName))) ?? reflection.name
  })
  const project = await app.convert()
  if (!project) throw new Error('TypeDoc could not read the declarations.')
  // An entry such as /register is imported for its effect, and has nothing to list.
  for (const entry of project.children?.filter(({ children }) => !children) ?? []) {
    project.removeReflection(entry)
  }
  await app.generateOutputs(project)
}
