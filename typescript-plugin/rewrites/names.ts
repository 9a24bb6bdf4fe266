import type { ImportDeclaration } from 'oxc-parser'
import { insertion, lineEndOf, semicolonOf } from '../../src/compiler/fixes.js'
import type { SourceFile } from '../../src/compiler/source-file.js'
import { importing, type Step } from './statements.js'

/** Finds or adds the imports and the functions that one file's calls need. */
export class NameProvider {
  /** How many names were asked for. Callers compare it to learn whether a call needed one. */
  uses = 0
  readonly #imports = new Map<string, Map<string, string>>()
  readonly #functions = new Map<string, { local: string; lines: string[] }>()
  readonly #added = new Set<string>()
  readonly #declarations = new Map<string, number>()

  /** A component has several `scripts`, and `markup` that may declare names too. */
  constructor(
    readonly scripts: readonly SourceFile[],
    readonly markup = '',
  ) {}

  get isTyped(): boolean {
    return this.scripts.some(({ dialect }) => dialect.language !== 'jsx')
  }

  /** An expression for an export of the first of `modules` that the file imports. */
  of(modules: readonly string[], name: string): string {
    const loaded = this.#loaded(modules)
    for (const specifier of this.#values(loaded)) {
      const local = specifier.local.name
      if (specifier.type === 'ImportNamespaceSpecifier') return `${local}.${name}`
      const { imported } = specifier as { imported?: { name?: string } }
      if (imported?.name === name) return local
    }
    return this.#import(loaded[0]?.source.value ?? modules[0]!, name, name)
  }

  /** As `of`, for a name that is only a type. */
  ofType(modules: readonly string[], name: string): string {
    const isDeclared =
      this.#declarationsOf(name) === 1 &&
      this.#loaded(modules, true).some(({ specifiers }) =>
        specifiers.some(({ local }) => local.name === name),
      )
    return isDeclared ? name : this.#import(modules[0]!, `type ${name}`, name)
  }

  /** Like `of`, for a library's main class. An import of that name from any module will do. */
  ofClass(modules: readonly string[], name: string, isDefault = false): string {
    const found =
      this.#values(this.#loaded(modules)).find(({ type }) => type === 'ImportDefaultSpecifier') ??
      this.#values(this.#loaded()).find(({ local }) => local.name === name)
    if (found) return found.local.name
    return isDefault ? this.#import(modules[0]!, 'default', name) : this.of(modules, name)
  }

  /** The name of a function at the end of the file. `write` gives its parameters and its body. */
  ofFunction(name: string, write: () => string[]): string {
    this.uses++
    if (!this.#functions.has(name))
      this.#functions.set(name, { local: this.unused(name), lines: write() })
    return this.#functions.get(name)!.local
  }

  /** A new name, which hides none of the file's. */
  unused(wanted: string): string {
    const isTaken = (name: string) =>
      this.#added.has(name) ||
      this.#declarationsOf(name) > 0 ||
      new RegExp(`(?<![\\w.-])${name}\\b`).test(this.markup)
    let local = wanted
    for (let count = 2; isTaken(local); count++) local = wanted + count
    this.#added.add(local)
    return local
  }

  get steps(): Step[] {
    const imports = [...this.#imports].flatMap(([module, names]) => {
      const named = [...names]
        .filter(([name]) => name !== 'default')
        .map(([name, local]) =>
          name.replace('type ', '') === local ? name : `${name} as ${local}`,
        )
      return [
        ...(names.has('default') ? [importing(module, names.get('default')!)] : []),
        ...(named.length > 0 ? [importing(module, named.sort())] : []),
      ]
    })
    return [...imports, ...[...this.#functions.values()].map(declaring)]
  }

  #loaded(modules?: readonly string[], orTypes = false): ImportDeclaration[] {
    this.uses++
    return this.scripts
      .flatMap(({ program }) => program.body.filter((one) => one.type === 'ImportDeclaration'))
      .filter(
        (one) =>
          (orTypes || one.importKind !== 'type') && (modules?.includes(one.source.value) ?? true),
      )
  }

  /** The imported values that no inner scope hides. */
  #values(statements: ImportDeclaration[]) {
    return statements
      .flatMap((one) => one.specifiers)
      .filter((one) => !('importKind' in one && one.importKind === 'type'))
      .filter((one) => this.#declarationsOf(one.local.name) <= 1)
  }

  #import(module: string, name: string, wanted: string): string {
    const names = this.#imports.get(module) ?? this.#imports.set(module, new Map()).get(module)!
    if (!names.has(name)) names.set(name, this.unused(wanted))
    return names.get(name)!
  }

  #declarationsOf(name: string): number {
    if (this.#declarations.size === 0) {
      for (const { scopes } of this.scripts) {
        const bindings = new Set(scopes.nodes.flatMap((node) => scopes.bindingOf(node) ?? []))
        for (const { identifier } of bindings)
          this.#declarations.set(
            identifier.name,
            (this.#declarations.get(identifier.name) ?? 0) + 1,
          )
      }
    }
    return this.#declarations.get(name) ?? 0
  }
}

const declaring =
  ({ local, lines: [parameters, ...body] }: { local: string; lines: string[] }): Step =>
  ({ code }) => {
    const statements = body.map((line) => `  ${line.replace(/;$/, semicolonOf(code))}`)
    const lines = ['', '', `function ${local}(${parameters}) {`, ...statements, '}']
    return [insertion(code.trimEnd().length, lines.join(lineEndOf(code)))]
  }
