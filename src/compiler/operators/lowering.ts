import type { Node } from 'oxc-parser'
import type { Protection } from '../graphs/shared-assignments.js'
import type { ResolvedOptions } from '../options.js'
import type { Rewrite } from '../rewrite.js'
import type { SourceFile } from '../source-file.js'
import { Conditions } from './conditions.js'
import type { Use } from './dispatch.js'
import type { Helpers } from './helpers.js'
import { Operands, operandsOf } from './operands.js'
import { Semicolons } from './semicolons.js'
import { Stability } from './stability.js'
import { operatorOf, operatorSpan, type Operator } from './table.js'
import type { Temporaries } from './temporaries.js'
import type { ResolvedCall, TypedFile } from './typed/resolution.js'

/** What types say of the operator whose token stands at an offset. */
export type Resolutions = (offset: number) => TypedFile['operators'][number] | undefined

export interface Resolved {
  operator: Operator
  call: ResolvedCall
}

/** What all the rewrites of one file share. */
export interface Lowering {
  file: SourceFile
  rewrite: Rewrite
  operands: Operands
  stability: Stability
  semicolons: Semicolons
  /** Present under `strict: 'always'`. */
  conditions: Conditions | undefined
  /** The operator at a node, if only the running program can tell whether an overload applies. */
  dispatchingAt(node: Node): Operator | undefined
  /** The operator at a node, if types tell which method it calls. */
  callAt(node: Node): Resolved | undefined
  useOf(node: Node, operator: Operator): Use
  /** How the compound assignment whose token is at `offset` protects a node's shared value. */
  getProtection(offset: number): Protection | undefined
  /**
   * Marks, by node order, the operators that were already lowered as part of the formula around
   * them.
   */
  absorbed: Uint8Array
}

/** One function's body, or other code that runs as a call of its own. */
export interface Call {
  /** A name for it, fit for an identifier. */
  name(): string
  /** How many of its operators have their dispatch written in place. `undefined` where none may. */
  inlined: number | undefined
  /**
   * How many `await` and `yield` it has so far. An expression with one cannot be wrapped in an
   * arrow function.
   */
  suspensions: number
}

/** What lowering an operator needs to know of the code around it. */
export interface OperatorContext {
  helpers: Helpers
  temporaries: Temporaries
  call: Call
  inLoop: boolean
  /**
   * Whether operators must be written as calls of the shared functions, with no test or dispatch in
   * place.
   */
  plain: boolean
}

/** Makes the edits for an expression, once those inside its operands are made. */
export type Edits = () => void

/** Which of a file's operators dispatch, and which of those are checked as conditions. */
export function findDispatches(
  { code, scopes }: SourceFile,
  options: ResolvedOptions,
  resolutions?: Resolutions,
  isGenerated?: (offset: number) => boolean,
) {
  const operands = new Operands(scopes)
  const overloadableAt = (node: Node) => {
    const operator = operatorOf(node, options.equality)
    if (!operator || !operands.mayDispatch(node, operator)) return undefined
    // The compiler's own operators, such as a loop's counter, stay native.
    return isGenerated?.(operatorSpan(code, node).start) ? undefined : operator
  }
  const resolutionOf = (node: Node) => resolutions!(operatorSpan(code, node).start)
  const dispatchingAt = (node: Node) => {
    const operator = overloadableAt(node)
    return operator && (!resolutions || resolutionOf(node)?.form === 'dispatch')
      ? operator
      : undefined
  }
  const callAt = (node: Node) => {
    const operator = resolutions && overloadableAt(node)
    const call = operator && resolutionOf(node)
    return call?.form === 'call' ? { operator: operator!, call } : undefined
  }
  const conditions = options.strict === 'always' ? new Conditions(scopes, dispatchingAt) : undefined
  return { operands, dispatchingAt, callAt, conditions }
}

export function createLowering(
  file: SourceFile,
  options: ResolvedOptions,
  rewrite: Rewrite,
  resolutions?: Resolutions,
  isGenerated?: (offset: number) => boolean,
  getProtection: Lowering['getProtection'] = () => undefined,
): Lowering {
  const found = findDispatches(file, options, resolutions, isGenerated)
  return {
    ...found,
    file,
    rewrite,
    getProtection,
    stability: new Stability(file),
    semicolons: new Semicolons(rewrite),
    absorbed: new Uint8Array(file.scopes.nodes.length),
    useOf: (node, operator) => ({
      operator,
      negatesCondition:
        operator.kind === 'not' && !!found.conditions?.operatorIn(operandsOf(node)[0]),
    }),
  }
}

/** The operator at a node, if it belongs to the formula around it. An assignment does not. */
export function formulaOperatorAt(node: Node, lowering: Lowering): Operator | undefined {
  const operator = lowering.dispatchingAt(node)
  return operator?.kind === 'compound' || operator?.kind === 'update' ? undefined : operator
}
