import type { Node } from 'oxc-parser'
import { PRESET_PATH, presetImportedBy } from '../../src/compiler/presets/imports.js'
import { keyMentions } from '../../src/compiler/projection/members.js'
import { OperandType } from '../../src/compiler/projection/operand-types.js'
import type { SourceFile } from '../../src/compiler/source-file.js'
import { outermost } from '../../src/compiler/syntax/ast.js'
import { dialectOf, SCRIPT } from '../../src/compiler/syntax/dialect.js'
import { PRELUDE } from '../engines/prelude.js'
import type { Types } from '../engines/program.js'
import { namespaceOf, treeOf, typingOf, type Sources } from './sources.js'
import { hasRules, mayHold, type Kind, type Value, type Values } from './values.js'

const OPERATORS = 'unplugin-formula/operators'
const MATH = 'unplugin-formula/math'
const OURS = /\/dist\/(?:types\/(?:runtime|presets)|cjs)\//
const NAMES_KEYS = /__formula|unplugin-formula\/operators/
/** A subclass, a member with a computed name, or a write to a prototype. */
const MAY_ADD_METHODS = /\bextends\b|\]\s*[(<:=]|unplugin-formula/
const NO_KEY = /^(?:overload\w*|guard|defer)$/
const ANY_KEY = 'any'

/**
 * Scans the whole program for what an operand's own type cannot tell: a `Vector3` may be of a
 * subclass, and a type with no `'+='` may hold an object that has one.
 */
export class Survey {
  /** By file, the presets that it imports for their effect alone. */
  readonly imports = new Map<string, string[]>()
  /** The presets that are applied to another copy of their library, whose functions differ. */
  readonly copied = new Set<string>()
  /** Whether code that has no operator, or is compiled already, may call an operator's method. */
  callsMethods = false
  readonly #subclassed = new Set<Kind>()
  readonly #replaced = new Map<Kind, Set<string>>()
  /** The objects that have operators, each with its keys. */
  readonly #owners: { value: Value; keys: ReadonlySet<string> }[] = []

  constructor(
    readonly texts: Sources,
    readonly types: Types,
    readonly values: Values,
  ) {
    const classes = values.kinds.filter(hasRules)
    for (const { type, preset, name } of classes) {
      const keys = new Set(preset.classes[name]!.rules.map(({ key }) => key))
      this.#owners.push({ value: values.of(type), keys })
    }
    const names = classes.map(({ name }) => name).join('|')
    const extendsPreset = new RegExp(`class \\w+(?:<.*>)? extends (?:\\w+\\.)?(?:${names})\\b`)
    for (const file of types.fileNames()) {
      if (file === PRELUDE || OURS.test(file)) continue
      const text = texts.sourceOf(file)
      if (!SCRIPT.test(file) && !texts.settingsOf(file).embeddingOf?.(file, text)) continue
      const namesKeys =
        NAMES_KEYS.test(text) || !keyMentions(text, namespaceOf(texts, file)).next().done
      const isDeclared = dialectOf(file).language === 'dts'
      this.callsMethods ||= isDeclared && namesKeys
      const isOwn = !isDeclared && !file.includes('/node_modules/')
      const matters = isOwn ? MAY_ADD_METHODS.test(text) : !!names && extendsPreset.test(text)
      if (matters || namesKeys) this.#read(file, treeOf(texts, file))
    }
  }

  isSubclassed = (kind: Kind) => this.#subclassed.has(kind)

  /** Whether some instance of a preset's class has another method than the preset's. */
  isReplaced(kind: Kind, key: string): boolean {
    return [key, ANY_KEY].some((one) => this.#replaced.get(kind)?.has(one))
  }

  isOverloaded = (key: string) =>
    this.#owners.some(({ keys }) => keys.has(key) || keys.has(ANY_KEY))

  /** Whether a type that lacks a method could hold an object that has it. */
  mayGain(value: Value, key: string): boolean {
    return this.#owners.some(
      ({ keys, value: owner }) => (keys.has(key) || keys.has(ANY_KEY)) && mayHold(value, owner),
    )
  }

  #read(file: string, source: SourceFile): void {
    const { scopes } = source
    const { checker, namespace } = typingOf(this.texts, this.types, file)
    const valueOf = (type: unknown) =>
      type === undefined ? undefined : this.values.of(new OperandType(checker, type, namespace))
    const valueAt = (node: Node) =>
      valueOf(checker.typeAt(this.texts.get(file)?.map.toProjected(node) ?? node))
    const instanceOf = (node: Node) => valueOf(valueAt(node)?.type.property('prototype'))
    const keys = new Map(
      [...keyMentions(source.code, namespace)].map(({ start, key }) => [start, key]),
    )

    for (const node of scopes.nodes) {
      if (node.type === 'ImportDeclaration') this.#readImport(file, node, source)
      else if (node.type === 'ClassDeclaration' || node.type === 'ClassExpression') {
        const addsKeys = node.body.body.some(hasComputedName)
        if (!addsKeys && !node.superClass) continue
        const isNamed = node.type === 'ClassDeclaration' && node.id
        const value = isNamed
          ? valueAt(node.id!)
          : (instanceOf(node) ?? instanceOf(node.superClass ?? node))
        for (const kind of value?.kinds ?? []) this.#subclassed.add(kind)
        if (addsKeys) this.#addOwner(value, undefined, [ANY_KEY])
      } else if (node.type === 'ObjectExpression') {
        if (node.properties.some(hasComputedName)) this.#addOwner(valueAt(node))
      } else if (node.type === 'AssignmentExpression') {
        const { left } = node
        if (left.type !== 'MemberExpression' || !left.computed || !isPrototype(left.object))
          continue
        if (valueAt(left.property)?.primitive === 'string') continue
        this.#addOwner(valueAt(left.object), [keys.get(left.property.start) ?? ANY_KEY])
      } else if (node.type === 'CallExpression') {
        const [target, table] = node.arguments
        if (table && /^overload(?:All)?$/.test(importedName(node.callee, source))) {
          const named = [...(valueAt(table)?.names ?? [])].flatMap((key) =>
            key === '<=>' ? ['<', '<=', '>', '>='] : key,
          )
          this.#addOwner(instanceOf(target!), named.length > 0 ? named : [ANY_KEY])
        }
        const isKey = keys.has(node.start) && node.callee.type === 'MemberExpression'
        this.callsMethods ||= isKey && isHandedOn(node, source)
      }
    }
  }

  /**
   * Records a type that has operators. If it is a preset's class, `replaced` are the keys whose
   * methods are no longer the preset's.
   */
  #addOwner(value: Value | undefined, keys?: string[], replaced = keys ?? []): void {
    if (!value || value.type.special) return
    this.#owners.push({ value, keys: new Set(keys ?? value.methods.keys()) })
    for (const kind of value.kinds) {
      this.#replaced.set(kind, new Set([...(this.#replaced.get(kind) ?? []), ...replaced]))
    }
  }

  #readImport(file: string, node: Node & { type: 'ImportDeclaration' }, source: SourceFile): void {
    const preset = presetImportedBy(node)
    if (preset) this.imports.set(file, [...(this.imports.get(file) ?? []), preset])
    for (const { local } of node.specifiers) {
      const uses = source.scopes.bindingOf(local)?.references.map((use) => use.identifier) ?? []
      const { value } = node.source
      if (value.startsWith(PRESET_PATH) && uses.length > 0) {
        this.copied.add(value.slice(PRESET_PATH.length))
      }
      this.callsMethods ||= value === MATH
      if (value !== OPERATORS) continue
      this.callsMethods ||= uses.some((use) => {
        const name = use.parent!.type === 'MemberExpression' && use.parent!.object === use
        const whole = name ? use.parent! : use
        return !NO_KEY.test(importedName(whole, source)) && isHandedOn(whole, source)
      })
    }
  }
}

/**
 * Whether a member's name may be an operator key: `[add]` may, and `[Symbol.iterator]` or
 * `['name']` may not.
 */
function hasComputedName(member: Node): boolean {
  if (!('computed' in member && member.computed && 'key' in member)) return false
  const { key } = member
  const isWellKnown =
    key.type === 'MemberExpression' && 'name' in key.object && key.object.name === 'Symbol'
  return key.type !== 'Literal' && key.type !== 'TemplateLiteral' && !isWellKnown
}

const isPrototype = (node: Node) =>
  node.type === 'MemberExpression' && !node.computed && node.property.name === 'prototype'

/** The export of `unplugin-formula/operators` that `add` or `operators.add` refers to, or ''. */
function importedName(node: Node, { scopes }: SourceFile): string {
  const isMember = node.type === 'MemberExpression' && !node.computed
  const specifier = scopes.bindingOf(isMember ? node.object : node)?.declaration
  const statement = specifier?.parent
  if (statement?.type !== 'ImportDeclaration' || statement.source.value !== OPERATORS) return ''
  if (isMember) return node.property.name
  return specifier!.type === 'ImportSpecifier' && 'name' in specifier!.imported
    ? specifier!.imported.name
    : ''
}

/**
 * Whether a key is used for more than naming a method in its declaration, so that code may call the
 * method by it.
 */
function isHandedOn(key: Node, source: SourceFile): boolean {
  const node = outermost(key)
  const parent = node.parent!
  if ('key' in parent && parent.key === node) return false
  const isLocal =
    parent.type === 'VariableDeclarator' && !parent.parent!.parent!.type.startsWith('Export')
  const uses = isLocal && source.scopes.bindingOf(parent.id)?.references
  return !uses || uses.some(({ identifier, isWrite }) => !isWrite && isHandedOn(identifier, source))
}
