import type { Node } from 'oxc-parser'
import type { SourceFile } from '../source-file.js'
import type { Binding, Reference } from '../syntax/bindings.js'

/** Longer literals go to a temporary, so that repeating them cannot swell the output. */
const MAX_REPEATED_LENGTH = 32

/** Tells which operands can be read again, later, with the same value and no effect. */
export class Stability {
  readonly #file: SourceFile
  readonly #writtenByClosures = new Map<Binding, boolean>()

  constructor(file: SourceFile) {
    this.#file = file
  }

  /** Whether `node` stays as it is until the text up to `until` has been evaluated. */
  holds(node: Node, until: number): boolean {
    switch (node.type) {
      case 'Literal':
        return (
          !('regex' in node) &&
          node.end - node.start <= MAX_REPEATED_LENGTH &&
          !/[\r\n\u2028\u2029]/.test(node.raw!)
        )
      case 'UnaryExpression':
        return (
          node.operator === '-' &&
          node.argument.type === 'Literal' &&
          node.argument.start === node.start + 1 &&
          this.holds(node.argument, until)
        )
      case 'ThisExpression':
        return !this.#mayPrecedeSuper(node)
      case 'Identifier':
        return this.#variableHolds(this.#file.scopes.referenceOf(node), until)
      default:
        return false
    }
  }

  #variableHolds(reference: Reference | undefined, until: number): boolean {
    const binding = reference?.binding
    if (!binding || binding.untracked || binding.kind === 'import') return false
    if (!isInitialised(binding, reference)) return false
    if (binding.kind === 'const') return true
    // Another script, or a component's template, can assign to a top-level variable.
    const { program, dialect } = this.#file
    if (!binding.scope.parent && (program.sourceType === 'script' || dialect.component))
      return false
    if (binding.writes.length === 0) return true
    return (
      reference.scope.call === binding.scope.call &&
      !this.#isWrittenByClosure(binding) &&
      nextWriteAfter(binding, reference.identifier.end) >= until
    )
  }

  #isWrittenByClosure(binding: Binding): boolean {
    let written = this.#writtenByClosures.get(binding)
    if (written === undefined) {
      written = binding.writes.some(({ scope }) => scope.call !== binding.scope.call)
      this.#writtenByClosures.set(binding, written)
    }
    return written
  }

  #mayPrecedeSuper(node: Node): boolean {
    let { call } = this.#file.scopes.scopeOf(node)
    while (call.node.type === 'ArrowFunctionExpression') call = call.parent!.call
    const member = call.node.parent
    return member?.type === 'MethodDefinition' && member.kind === 'constructor'
  }
}

/**
 * Whether a variable is certainly initialised at this read. A read in the temporal dead zone
 * throws, so it must not be moved.
 */
function isInitialised({ kind, declaration, scope }: Binding, reference: Reference): boolean {
  if (kind === 'var' || kind === 'function') return true
  const { start } = reference.identifier
  if (kind === 'parameter') return start >= (declaration as Node & { body: Node }).body.start
  if (start < declaration.end || scope.node.type === 'SwitchStatement') return false
  if ('right' in scope.node && start < scope.node.right.end) return false
  let outermostCall: Node | undefined
  for (let { call } = reference.scope; call !== scope.call; call = call.parent!.call) {
    outermostCall = call.node
  }
  return outermostCall?.type !== 'FunctionDeclaration'
}

function nextWriteAfter({ writes }: Binding, offset: number): number {
  let low = 0
  for (let high = writes.length; low < high;) {
    const middle = (low + high) >> 1
    if (writes[middle]!.identifier.start < offset) low = middle + 1
    else high = middle
  }
  return writes[low]?.identifier.start ?? Infinity
}
