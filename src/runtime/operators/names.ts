// Written by scripts/operator-keys.ts from the operator table.

/** The name that each key has among the types. */
export interface KeyNames {
  '+': 'add'
  'r+': 'radd'
  '-': 'sub'
  'r-': 'rsub'
  '*': 'mul'
  'r*': 'rmul'
  '/': 'div'
  'r/': 'rdiv'
  '%': 'mod'
  'r%': 'rmod'
  '**': 'pow'
  'r**': 'rpow'
  '&': 'and'
  'r&': 'rand'
  '|': 'or'
  'r|': 'ror'
  '^': 'xor'
  'r^': 'rxor'
  '<<': 'shl'
  'r<<': 'rshl'
  '>>': 'shr'
  'r>>': 'rshr'
  '>>>': 'ushr'
  'r>>>': 'rushr'
  '<': 'lt'
  '<=': 'le'
  '>': 'gt'
  '>=': 'ge'
  '==': 'looseEq'
  '!=': 'looseNe'
  '===': 'strictEq'
  '!==': 'strictNe'
  in: 'in'
  '+=': 'addAssign'
  '-=': 'subAssign'
  '*=': 'mulAssign'
  '/=': 'divAssign'
  '%=': 'modAssign'
  '**=': 'powAssign'
  '&=': 'andAssign'
  '|=': 'orAssign'
  '^=': 'xorAssign'
  '<<=': 'shlAssign'
  '>>=': 'shrAssign'
  '>>>=': 'ushrAssign'
  minus: 'minus'
  plus: 'plus'
  '~': 'invert'
  '!': 'not'
  '++': 'inc'
  '--': 'dec'
}

export type ArithmeticKey =
  '+' | '-' | '*' | '/' | '%' | '**' | '&' | '|' | '^' | '<<' | '>>' | '>>>'
export type OrderingKey = '<' | '<=' | '>' | '>='
export type UnaryKey = 'minus' | 'plus' | '~' | '!' | '++' | '--'

export const KEYS =
  '+ r+ - r- * r* / r/ % r% ** r** & r& | r| ^ r^ << r<< >> r>> >>> r>>> < <= > >= == != === !== in += -= *= /= %= **= &= |= ^= <<= >>= >>>= minus plus ~ ! ++ --'

/** Those whose native operator makes a primitive of an object. */
export const CONVERTING_KEYS =
  '+ r+ - r- * r* / r/ % r% ** r** & r& | r| ^ r^ << r<< >> r>> >>> r>>> < <= > >= minus plus ~ ++ --'

export const COMPOUND_KEYS = '+= -= *= /= %= **= &= |= ^= <<= >>= >>>='
export const UNARY_KEYS = 'minus plus ~ ! ++ --'

/** What the right operand is asked for, once the left has declined. */
export const SECOND_KEYS: Record<string, string> = {
  '+': 'r+',
  '-': 'r-',
  '*': 'r*',
  '/': 'r/',
  '%': 'r%',
  '**': 'r**',
  '&': 'r&',
  '|': 'r|',
  '^': 'r^',
  '<<': 'r<<',
  '>>': 'r>>',
  '>>>': 'r>>>',
  '<': '>',
  '<=': '>=',
  '>': '<',
  '>=': '<=',
}
