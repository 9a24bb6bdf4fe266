// The call that a person would write for a resolved operator. `$0` and `$1` are its operands.
import { createRequire } from 'node:module'
import { ruleOf } from '../../src/compiler/operators/typed/template.js'
import {
  PLACEHOLDER,
  withoutTypes,
  type Description,
} from '../../src/compiler/presets/description.js'
import type { Decision } from './decisions.js'
import type { NameProvider } from './names.js'

export const OPERATORS = 'unplugin-formula/operators'

/**
 * The export for a key: `add` for `'+'`. Plain TypeScript can tell these constants apart, but not
 * two `Symbol.for(…)` calls.
 */
export function exportOfKey(key: string): string {
  const exports = createRequire(import.meta.url)(OPERATORS)
  return Object.keys(exports).find((name) => exports[name] === Symbol.for(key))!
}

/**
 * Facts about the whole project that affect the calls. It is plain data, so that it can be sent to
 * another process.
 */
export interface Habits {
  /**
   * The classes that the project clones, as in `Decimal.clone()`. A clone has its own precision.
   */
  cloned: string[]
  setters: string[]
  /** Where it imports `Temporal` from, if that is no global. */
  temporal: string | undefined
}

export function habitsIn(text: string): Habits {
  const clones = text.matchAll(/\b(Decimal|BigNumber)\w*\.(?:clone|another)\(|\b(Big)\(\s*\)/g)
  return {
    cloned: [...clones].map(([, name, big]) => name ?? big!),
    setters: [...text.matchAll(/\bset ([\w$]+)\(/g)].map(([, name]) => name!),
    temporal: /import \{[^}]*\bTemporal\b[^}]*\} from ['"]([^.'"][^'"]*)/.exec(text)?.[1],
  }
}

export function plainCall(
  call: Decision,
  names: NameProvider,
  habits: Habits,
  isStandalone: boolean,
): string {
  const { operator } = call
  const { key, receiver } = operator.candidates[call.candidate]!
  const [own, other] = [`$${receiver}`, `$${1 - receiver}`]
  const found = ruleOf(call)
  if (!found) {
    const isBinary = operator.candidates.length > 1 || operator.kind === 'in'
    const constant = () => names.of([OPERATORS], exportOfKey(key))
    // A standalone function cannot see the imported constant, and may use only its type.
    const inPlace = () => `(Symbol.for('${key}') as typeof ${constant()})`
    const symbol = !isStandalone ? constant() : names.isTyped ? inPlace() : `Symbol.for('${key}')`
    return `${own}[${symbol}](${isBinary ? other : ''})`
  }
  const { rule, preset } = found
  const { kind } = call.rule!
  const fill = (text: string): string =>
    text.replace(PLACEHOLDER, (_, name: string) => {
      if (name === 'a' || name === 'b') return name === 'a' ? own : other
      if (name === 'Temporal' && habits.temporal) return names.ofClass([habits.temporal], name)
      if (name[0] === '.')
        return names.of([preset.library ?? [], preset.modules].flat(), name.slice(1))
      const lines = preset.helpers?.[name]
      const written = (line: string) =>
        names.isTyped || line.startsWith('«//') ? line.replace(/[«»]/g, '') : withoutTypes(line)
      return lines ? names.ofFunction(name, () => lines.map(written).map(fill)) : name
    })

  const code = (call.isSmall && rule.small) || (rule.plain ?? rule.code)
  return fill(call.shader ? asShaderChain(code, call.shader) : code)
    .replace(`${own}.constructor.compare`, () => fill(`$Temporal.${kind}.compare`))
    .replace(`new ${own}.constructor`, () => `new ${classOf(own, preset, kind, names, habits)}`)
}

/**
 * Turns TSL's `add(a, b)` into `a.add(b)`. `+=` becomes `addAssign` only inside `Fn`, where it is
 * known to write a statement.
 */
function asShaderChain(code: string, { isInFunction, type }: Decision['shader'] & {}): string {
  const [isBoolean, isInteger] = [/"b(?:ool|vec\d)"/.test(type), /"(?:u?int|[iu]vec\d)"/.test(type)]
  const chained = code
    .replace(/\$any(\w+)/, (helper, name: string) =>
      isBoolean === isInteger ? helper : isBoolean ? `$.${name.toLowerCase()}` : `$.bit${name}`,
    )
    .replace(/^\$\.(\w+)\(\$a(?:, (\$b))?\)$/, '$$a.$1($2)')
  return isInFunction
    ? chained.replace(/^\$assignNode\(\$a, \$\.(\w+), \$b\)$/, '$$a.$1Assign($$b)')
    : chained
}

/**
 * The constructor for a number on the left. If the project clones the class, it must be the other
 * operand's own, for its precision.
 */
function classOf(
  own: string,
  preset: Description,
  kind: string,
  names: NameProvider,
  habits: Habits,
) {
  const isCloned = habits.cloned.includes(kind)
  if (isCloned && !names.isTyped) return `${own}.constructor`
  const named = names.ofClass(preset.modules, kind, preset.exportsDefault)
  return isCloned ? `(${own}.constructor as typeof ${named})` : named
}
