import {
  findSharedAssignments,
  type Protection,
} from '../../src/compiler/graphs/shared-assignments.js'
import { mayBeInNumericText } from '../../src/compiler/numeric-text.js'
import { findExtractedFunctions } from '../../src/compiler/operators/other-compilers.js'
import type { TypedFile } from '../../src/compiler/operators/typed/resolution.js'
import { PRESETS } from '../../src/compiler/presets/index.js'
import { hazardsIn } from '../../src/compiler/projection/hazards.js'
import { OperandType, type Typing } from '../../src/compiler/projection/operand-types.js'
import type { Projection } from '../../src/compiler/projection/project.js'
import type { Site } from '../../src/compiler/projection/sites.js'
import { isFunction, isModuleSyntax } from '../../src/compiler/syntax/ast.js'
import { treeOf, typingOf } from './sources.js'
import {
  choose,
  concatenates,
  getLiteralText,
  mayJoinNumericText,
  unresolved,
  type Choice,
} from './choose.js'
import type { Survey } from './survey.js'
import type { Value } from './values.js'

/** Resolves the operators of one marked file. */
export class FileResolver {
  readonly operators: TypedFile['operators'] = {}
  /** The presets whose methods the compiled file may call. */
  readonly needs = new Set<string>()
  readonly #typing: Typing
  /**
   * The operators that fail the check. TypeScript still gives each a type, which must not be
   * trusted.
   */
  readonly #failed: Site[] = []
  #protections: Map<number, Protection> | undefined
  #canImportAt: ((site: Site) => boolean) | undefined

  constructor(
    readonly file: string,
    readonly projection: Projection,
    readonly survey: Survey,
    isChecked: boolean,
  ) {
    const { types, texts } = survey
    this.#typing = typingOf(texts, types, file)
    for (const site of projection.sites) {
      if (site.form === 'unmarked') continue
      const choice = isChecked
        ? this.#resolve(site)
        : unresolved('TypeScript does not check this file')
      if (choice.form === 'native') continue
      this.operators[site.token.start] = choice
      if (choice.form === 'dispatch')
        for (const name of presetsAnswering(site)) this.needs.add(name)
    }
  }

  #resolve(site: Site): Choice {
    const { operator, inPlace, target } = site
    const { values } = this.survey
    if (site.form === 'too-deep') return unresolved('the formula is too deep to be typed')
    const operands = site.operands.map((operand, index) => {
      // A read-only property has no type as an assignment's target, so use the projected copy that
      // reads it.
      const read = index === 0 && inPlace ? { projected: inPlace.read, boxed: false } : operand
      return OperandType.of(read, this.#typing)
    })
    // Beside an object, a literal type may choose a method, as in `x ** 2`.
    const keepsLiterals = !operands.every((type) =>
      type?.members.every((member) => values.of(member.widened).primitive),
    )
    const members = operands.map((type, index) =>
      (type?.members ?? [])
        .map((member) => values.of(keepsLiterals ? member : member.widened))
        // Drop `symbol` from an inner operator's result: it is the `defer` in its method's return
        // type.
        .filter(({ primitive }) => primitive !== 'symbol' || !site.operands[index]!.boxed),
    )
    const [lefts, rights] = members.map((list) => [...new Set(list)])
    if (lefts!.length > 0 && lefts!.every((left) => concatenates(operator, left))) {
      const mayThrow = lefts!.some((left) =>
        rights!.some((right) => mayJoinNumericText(left, right)),
      )
      if (!mayThrow || !this.projection.strict || this.#hasWords(site)) return { form: 'native' }
    }
    const vague = this.#vagueness(site, members)
    if (vague) {
      const isOverloaded = operator.candidates.some(({ key }) => this.survey.isOverloaded(key))
      const isLikelyNative = !isOverloaded && /^(?:not|in|equality)$/.test(operator.kind)
      return isLikelyNative ? { ...vague, isLikelyNative } : vague
    }

    const pairs = lefts!.flatMap((left) => rights?.map((right) => [left, right]) ?? [[left]])
    const choice = this.#agreed(site, pairs, operands as OperandType[])
    if (choice.form === 'dispatch' && choice.isError) this.#failed.push(site)
    if (choice.form !== 'call') return choice

    const { receiver } = operator.candidates[choice.candidate]!
    const parameter = operands.find(
      (type, index) => type!.isParameter && members[index]!.some(({ primitive }) => !primitive),
    )
    if (parameter && `${parameter}` !== 'this')
      return unresolved(`'${parameter}' is a type parameter`)
    if (site.tests && hazardsIn([site], this.projection, this.#typing).length > 0) {
      return unresolved('its result is an object, and stands as a condition')
    }
    const preset = choice.rule && PRESETS.get(choice.rule.preset)!
    if (preset?.library && !(this.#canImportAt ??= this.#findImportable())(site)) {
      return unresolved(`the functions of ${preset.library} cannot be imported here`)
    }
    const isCompound = operator.kind === 'compound'
    const protection = isCompound ? this.#getProtection(site) : undefined
    if (protection && (choice.candidate === 0 || protection === 'reject-write')) {
      return unresolved("its target is a node's dependency or parameter")
    }
    const isReadOnly = isCompound && OperandType.of(target!, this.#typing)?.special === 'any'
    if (isReadOnly && choice.candidate > 0) return unresolved('its target is read-only')

    const isMember = isCompound && (target!.name?.includes('.') ?? true)
    if (preset?.patchesSetters && isMember) this.needs.add(preset.name)
    for (const value of preset ? [] : members[receiver]!) {
      for (const name of value.primitive ? [] : values.presetsWithin(value)) this.needs.add(name)
    }
    return isReadOnly && isMember ? { ...choice, isReadOnly } : choice
  }

  #getProtection({ token }: Site): Protection | undefined {
    this.#protections ??= findSharedAssignments(treeOf(this.survey.texts, this.file))
    return this.#protections.get(token.start)
  }

  /** Whether the left operand is a concatenation with a literal that is no part of a number. */
  #hasWords({ operands: [left] }: Site): boolean {
    const { values } = this.survey
    return this.#findJoinedOperands(left!).some((operand) => {
      const type = OperandType.of(operand, this.#typing)
      const text = type && getLiteralText(values.of(type))
      return text !== undefined && !mayBeInNumericText(text)
    })
  }

  /** The right operands of the native `+` operators that make up an operand. */
  #findJoinedOperands(root: Site['operands'][number]): Site['operands'] {
    const joined = []
    for (let operand = root; ;) {
      const { start, end } = operand
      const site = this.projection.sites.find((one) => one.start === start && one.end === end)
      if (
        site?.operator.kind !== 'arithmetic' ||
        site.operator.token !== '+' ||
        this.operators[site.token.start]
      )
        return joined
      joined.push(site.operands[1]!)
      operand = site.operands[0]!
    }
  }

  /** Why an operand's type says too little, if it does. */
  #vagueness({ operator, operands }: Site, members: Value[][]) {
    for (const [index, list] of members.entries()) {
      if (operator.kind === 'in' && index === 0 && list.length > 0) continue
      const subject =
        members.length === 1 ? 'the operand' : `the ${['left', 'right'][index]} operand`
      const vague = list.find(
        ({ primitive, type }) => !primitive && (type.special || type.isParameter),
      )
      if (vague?.type.isParameter) return unresolved(`'${vague.type}' is a type parameter`)
      if (vague) return unresolved(`${subject} is typed '${vague.type}'`)
      const { start, end } = operands[index]!
      if (
        list.length === 0 ||
        this.#failed.some((site) => start <= site.start && site.end <= end)
      ) {
        return unresolved(`${subject} has a type error`)
      }
    }
    return undefined
  }

  /** The choice that every pair of members leads to. */
  #agreed({ operator }: Site, pairs: Value[][], operands: OperandType[]): Choice {
    // `null` and `undefined` are left out for equality and `!`, whose generated call tests for them
    // first.
    const testsAbsence = operator.kind === 'equality' || operator.kind === 'not'
    const [first = { form: 'native' } as const, ...others] = pairs
      .filter((pair) => !testsAbsence || pair.every(({ primitive }) => primitive !== 'nullish'))
      .map((pair) => choose(operator, pair, this.survey, this.projection.strict))
    if (others.every((other) => JSON.stringify(other) === JSON.stringify(first))) return first
    const union = operands.find((type) => type.widened.members.length > 1)
    return unresolved(`the members of '${union}' take different methods`)
  }

  /**
   * Tells where a typed build may use an import: not in a CommonJS file, and not in an extracted
   * function.
   */
  #findImportable(): (site: Site) => boolean {
    const source = treeOf(this.survey.texts, this.file)
    const isExtracted = findExtractedFunctions(source)
    const isModule = source.program.body.some(isModuleSyntax)
    const apart = source.scopes.nodes.filter((node) => isFunction(node) && isExtracted(node))
    return (site) =>
      isModule && !apart.some(({ start, end }) => start < site.end && site.start < end)
  }
}

/**
 * The presets that may be needed to dispatch an operator. Each has a method for all arithmetic, if
 * only to throw, so only `!`, `in` and equality can do without one.
 */
function presetsAnswering({ operator: { kind, candidates } }: Site): string[] {
  const converts = kind !== 'not' && kind !== 'in' && kind !== 'equality'
  const isAsked = ({ key }: { key: string }) => candidates.some((one) => one.key === key)
  return [...PRESETS.values()]
    .filter(
      ({ classes }) => converts || Object.values(classes).some(({ rules }) => rules.some(isAsked)),
    )
    .map(({ name }) => name)
}
