import { dirname } from 'node:path'
import type ts from 'typescript'
import { interceptTypeScript } from '../../engines/classic/intercept.js'
import type { TypeScript } from '../../engines/classic/typescript.js'
import { withFormulas } from '../../fronts/editor/service.js'
import type { View } from '../../fronts/editor/view.js'
import { Configuration } from '../../service/configuration.js'
import type { Settings } from '../../service/settings.js'
import { embed, type Generated } from './embedding.js'

/** What differs between the tools whose language services are intercepted. */
export interface Guest {
  /** The TypeScript to give the tool, in place of the one that it would load. */
  typescript?: TypeScript
  generatedOf(host: ts.LanguageServiceHost, id: string, text: string): Generated | undefined
  /** The file that the bundler would compile for one of TypeScript's virtual files, if any. */
  compiledAs?(id: string): string | undefined
  onService?(host: ts.LanguageServiceHost): void
  onView?(view: View): void
  /** Called when our code throws. If this returns, the plain language service answers instead. */
  onError(method: string, error: unknown): void
}

/**
 * Gives operators to the tools of Svelte and Astro, which take no plugins. After this call, any
 * code that loads TypeScript in this process gets language services with our editor plugin applied.
 */
export function interceptServices(guest: Guest): void {
  const wrap = (typescript: TypeScript) => substitute(typescript, guest)
  interceptTypeScript({ requests: /^typescript$/, wrap, typescript: guest.typescript })
}

function substitute(typescript: TypeScript, guest: Guest): TypeScript {
  return {
    ...typescript,
    createLanguageService(host, registry, syntaxOnly) {
      const plain = typescript.createLanguageService(host, registry, syntaxOnly)
      if (syntaxOnly) return plain
      guest.onService?.(host)
      let configuration = new Configuration()
      const service = withFormulas(typescript, plain, host, {
        settingsOf(program) {
          if (configuration.isStale()) configuration = new Configuration()
          return settingsFor(program, configuration, host, guest)
        },
        isStale: () => configuration.isStale(),
        onError: guest.onError,
        onView: guest.onView,
      })
      return { ...service, getProgram: () => answeredBy(service, plain.getProgram()) }
    },
  }
}

function settingsFor(
  program: ts.Program,
  configuration: Configuration,
  host: ts.LanguageServiceHost,
  { generatedOf, compiledAs = (id) => id }: Guest,
): Settings {
  const embedded = (settings: Settings): Settings => ({
    ...settings,
    embeddingOf(id, text) {
      const generated = generatedOf(host, id, text)
      return generated && embed(generated, settings.options)
    },
    compiles(id) {
      const file = compiledAs(id)
      return file !== undefined && settings.compiles(file)
    },
  })
  const { plugins, configFilePath } = program.getCompilerOptions()
  const config = typeof configFilePath === 'string' ? configFilePath : undefined
  const own = configuration.ofPlugins(
    plugins,
    config ? dirname(config) : host.getCurrentDirectory(),
  )
  const listed = configuration.among(config ? configuration.referencesOf(config) : [])
  return { ...embedded(own), ofReferenced: (file) => embedded(listed(file) ?? own) }
}

const views = new WeakMap<ts.Program, ts.Program>()

/**
 * A view of the program whose diagnostics come from our service, because Astro asks the program
 * directly. The service's semantic diagnostics already include those of declarations.
 */
function answeredBy(service: ts.LanguageService, program: ts.Program | undefined) {
  if (program && !views.has(program)) {
    views.set(program, {
      ...program,
      getSemanticDiagnostics: (file) =>
        (file ? [file] : program.getSourceFiles()).flatMap(({ fileName }) =>
          service.getSemanticDiagnostics(fileName),
        ),
      getDeclarationDiagnostics: () => [],
    })
  }
  return program && views.get(program)
}
