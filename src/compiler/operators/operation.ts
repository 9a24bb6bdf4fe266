import type { Node } from 'oxc-parser'
import type { Piece } from '../rewrite.js'
import type { Argument, Use } from './dispatch.js'

/** A literal, a stable variable or a temporary. */
export interface Atom extends Argument {
  origin: number
}

export interface Operation extends Use {
  node: Node
  operands: Value[]
  /** The number of operators, this one among them. */
  size: number
  origin: number
  store?: Store
}

/** For a compound assignment that cannot be a plain `=`: what each path does with its result. */
export interface Store {
  native(result: Piece[]): Piece[]
  dispatched(result: Piece[], newVariable: () => string): Piece[]
  /**
   * The whole assignment as one call of a shared function, given the right operand. `undefined` if
   * there is no such form.
   */
  shared(right: Piece[], isCold: boolean): Piece[] | undefined
}

export type Value = Atom | Operation

export function atomsOf(value: Value, atoms: Atom[] = []): Atom[] {
  if (!('size' in value)) atoms.push(value)
  else for (const operand of value.operands) atomsOf(operand, atoms)
  return atoms
}
