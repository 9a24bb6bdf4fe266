import { dirname } from 'node:path'
import type ts from 'typescript'
import { mayHoldDirective } from '../../../src/compiler/directives.js'
import { purposeOf } from '../../../src/compiler/purpose.js'
import { dialectOf } from '../../../src/compiler/syntax/dialect.js'
import { compile } from '../../../src/compiler/transform.js'
import type { TypeScript } from '../../engines/classic/typescript.js'
import { readSettings } from '../settings.js'
import { transformProgram } from './transform.js'

type Builder = ts.CreateProgram<ts.EmitAndSemanticDiagnosticsBuilderProgram>

/**
 * A TypeScript whose programs, builders and language services check and emit with operators, for
 * tools that drive its API. It is a copy, since TypeScript's exports cannot be redefined.
 */
export function withOperators(typescript: TypeScript, onUse = () => {}): TypeScript {
  const done = new WeakSet<ts.Program>()
  const transformed = (program: ts.Program, host?: ts.CompilerHost, isLive = true) => {
    onUse()
    if (!done.has(program)) transformProgram(typescript, program, host, { isLive })
    done.add(program)
    return program
  }

  const createProgram = (...args: Parameters<TypeScript['createProgram']>) => {
    const given = args[0] as ts.CreateProgramOptions | string[]
    const host = Array.isArray(given) ? args[2] : given.host
    return transformed(typescript.createProgram(...args), host, false)
  }

  // Wraps a builder's factory. If it is given a finished program, that came from `createProgram`
  // above, and needs nothing more.
  const building = <Create extends (...all: any[]) => unknown>(create: Create) =>
    ((rootNames, options, host, old, faults, projectReferences) => {
      if (!Array.isArray(rootNames) || !options || !host) {
        return create(rootNames, options, host, old, faults, projectReferences)
      }
      const oldProgram = (
        old as { getProgramOrUndefined?(): ts.Program }
      )?.getProgramOrUndefined?.()
      const given = {
        rootNames,
        options,
        host,
        oldProgram,
        projectReferences,
        configFileParsingDiagnostics: faults,
      }
      return create(transformed(typescript.createProgram(given), host), host, old, faults)
    }) as Builder as unknown as Create
  const builder = building(typescript.createEmitAndSemanticDiagnosticsBuilderProgram)

  const createLanguageService: TypeScript['createLanguageService'] = (host, ...rest) => {
    const service = typescript.createLanguageService(host, ...rest)
    // These two are answered from the service's current program, so it is transformed first.
    for (const name of ['getSemanticDiagnostics', 'getEmitOutput'] as const) {
      const ask = service[name] as (...all: unknown[]) => never
      service[name] = (...all: unknown[]) => (transformed(service.getProgram()!), ask(...all))
    }
    return service
  }

  const transpileModule: TypeScript['transpileModule'] = (source, given) => {
    const { fileName = 'module.ts', compilerOptions } = given
    if (!mayHoldDirective(source)) return typescript.transpileModule(source, given)
    onUse()
    const { options, compiles } = readSettings(compilerOptions?.plugins, dirname(fileName))
    const purpose = purposeOf(process.env)
    const result =
      compiles(fileName) && compile(source, fileName, dialectOf(fileName), { ...options, purpose })
    return typescript.transpileModule(result ? result.code : source, given)
  }

  return {
    ...typescript,
    createProgram: createProgram as TypeScript['createProgram'],
    createLanguageService,
    transpileModule,
    createEmitAndSemanticDiagnosticsBuilderProgram: builder,
    createSemanticDiagnosticsBuilderProgram: building(
      typescript.createSemanticDiagnosticsBuilderProgram,
    ),
    createIncrementalProgram: (given) =>
      typescript.createIncrementalProgram({ createProgram: builder as never, ...given }),
  }
}

export default withOperators
