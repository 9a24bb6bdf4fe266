// What types say of a file's operators. It is plain data, so the compiler needs no TypeScript.

/** Names a rule among the presets' descriptions. */
export interface RuleAddress {
  preset: string
  kind: string
  index: number
}

/** An operator that is sure to call one method. */
export interface ResolvedCall {
  form: 'call'
  /** The method's index among the operator's candidates. */
  candidate: number
  /** Present where the method is a preset's, whose code then stands in its place. */
  rule?: RuleAddress
  /**
   * Whether the rule may be written per component, because no subclass could observe the
   * intermediate results.
   */
  byComponent?: boolean
  /** For a compound assignment: the target's type forbids assigning to it. */
  isReadOnly?: boolean
}

export interface Unresolved {
  form: 'dispatch'
  /** A clause for a person, such as "the left operand is typed 'any'". */
  reason: string
  /** Whether the type check reports an error for this operator. */
  isError?: boolean
  /**
   * Whether it is probably native: it converts no operand, and no type in the program has a method
   * for it.
   */
  isLikelyNative?: boolean
}

export interface TypedFile {
  /** By the offset of the operator's token. One that is not listed stays native. */
  operators: Record<number, ResolvedCall | Unresolved>
  /**
   * Whether an import cycle may call a hoisted function before the file's first statement has run.
   */
  mayRunEarly: boolean
  /** The presets that the file imports, and that nothing needs at run time. */
  droppedImports: string[]
}
