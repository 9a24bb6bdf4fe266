// Written by scripts/operator-keys.ts from the operator table.
// Each key has the very type that the TypeScript tools give to its `Symbol.for(…)`.
declare global {
  interface __formula {
    readonly op$add: unique symbol
    readonly op$radd: unique symbol
    readonly op$sub: unique symbol
    readonly op$rsub: unique symbol
    readonly op$mul: unique symbol
    readonly op$rmul: unique symbol
    readonly op$div: unique symbol
    readonly op$rdiv: unique symbol
    readonly op$mod: unique symbol
    readonly op$rmod: unique symbol
    readonly op$pow: unique symbol
    readonly op$rpow: unique symbol
    readonly op$and: unique symbol
    readonly op$rand: unique symbol
    readonly op$or: unique symbol
    readonly op$ror: unique symbol
    readonly op$xor: unique symbol
    readonly op$rxor: unique symbol
    readonly op$shl: unique symbol
    readonly op$rshl: unique symbol
    readonly op$shr: unique symbol
    readonly op$rshr: unique symbol
    readonly op$ushr: unique symbol
    readonly op$rushr: unique symbol
    readonly op$lt: unique symbol
    readonly op$le: unique symbol
    readonly op$gt: unique symbol
    readonly op$ge: unique symbol
    readonly op$looseEq: unique symbol
    readonly op$looseNe: unique symbol
    readonly op$strictEq: unique symbol
    readonly op$strictNe: unique symbol
    readonly op$in: unique symbol
    readonly op$addAssign: unique symbol
    readonly op$subAssign: unique symbol
    readonly op$mulAssign: unique symbol
    readonly op$divAssign: unique symbol
    readonly op$modAssign: unique symbol
    readonly op$powAssign: unique symbol
    readonly op$andAssign: unique symbol
    readonly op$orAssign: unique symbol
    readonly op$xorAssign: unique symbol
    readonly op$shlAssign: unique symbol
    readonly op$shrAssign: unique symbol
    readonly op$ushrAssign: unique symbol
    readonly op$minus: unique symbol
    readonly op$plus: unique symbol
    readonly op$invert: unique symbol
    readonly op$not: unique symbol
    readonly op$inc: unique symbol
    readonly op$dec: unique symbol
  }
  var __formula: __formula
}

const key = (name: string) => Symbol.for(name) as never

export const add: typeof __formula.op$add = /* @__PURE__ */ key('+')
export const addReflected: typeof __formula.op$radd = /* @__PURE__ */ key('r+')
export const subtract: typeof __formula.op$sub = /* @__PURE__ */ key('-')
export const subtractReflected: typeof __formula.op$rsub = /* @__PURE__ */ key('r-')
export const multiply: typeof __formula.op$mul = /* @__PURE__ */ key('*')
export const multiplyReflected: typeof __formula.op$rmul = /* @__PURE__ */ key('r*')
export const divide: typeof __formula.op$div = /* @__PURE__ */ key('/')
export const divideReflected: typeof __formula.op$rdiv = /* @__PURE__ */ key('r/')
export const remainder: typeof __formula.op$mod = /* @__PURE__ */ key('%')
export const remainderReflected: typeof __formula.op$rmod = /* @__PURE__ */ key('r%')
export const power: typeof __formula.op$pow = /* @__PURE__ */ key('**')
export const powerReflected: typeof __formula.op$rpow = /* @__PURE__ */ key('r**')
export const bitwiseAnd: typeof __formula.op$and = /* @__PURE__ */ key('&')
export const bitwiseAndReflected: typeof __formula.op$rand = /* @__PURE__ */ key('r&')
export const bitwiseOr: typeof __formula.op$or = /* @__PURE__ */ key('|')
export const bitwiseOrReflected: typeof __formula.op$ror = /* @__PURE__ */ key('r|')
export const bitwiseXor: typeof __formula.op$xor = /* @__PURE__ */ key('^')
export const bitwiseXorReflected: typeof __formula.op$rxor = /* @__PURE__ */ key('r^')
export const shiftLeft: typeof __formula.op$shl = /* @__PURE__ */ key('<<')
export const shiftLeftReflected: typeof __formula.op$rshl = /* @__PURE__ */ key('r<<')
export const shiftRight: typeof __formula.op$shr = /* @__PURE__ */ key('>>')
export const shiftRightReflected: typeof __formula.op$rshr = /* @__PURE__ */ key('r>>')
export const shiftRightUnsigned: typeof __formula.op$ushr = /* @__PURE__ */ key('>>>')
export const shiftRightUnsignedReflected: typeof __formula.op$rushr = /* @__PURE__ */ key('r>>>')
export const less: typeof __formula.op$lt = /* @__PURE__ */ key('<')
export const lessOrEqual: typeof __formula.op$le = /* @__PURE__ */ key('<=')
export const greater: typeof __formula.op$gt = /* @__PURE__ */ key('>')
export const greaterOrEqual: typeof __formula.op$ge = /* @__PURE__ */ key('>=')
export const equal: typeof __formula.op$looseEq = /* @__PURE__ */ key('==')
export const notEqual: typeof __formula.op$looseNe = /* @__PURE__ */ key('!=')
export const strictEqual: typeof __formula.op$strictEq = /* @__PURE__ */ key('===')
export const strictNotEqual: typeof __formula.op$strictNe = /* @__PURE__ */ key('!==')
export const contains: typeof __formula.op$in = /* @__PURE__ */ key('in')
export const addAssign: typeof __formula.op$addAssign = /* @__PURE__ */ key('+=')
export const subtractAssign: typeof __formula.op$subAssign = /* @__PURE__ */ key('-=')
export const multiplyAssign: typeof __formula.op$mulAssign = /* @__PURE__ */ key('*=')
export const divideAssign: typeof __formula.op$divAssign = /* @__PURE__ */ key('/=')
export const remainderAssign: typeof __formula.op$modAssign = /* @__PURE__ */ key('%=')
export const powerAssign: typeof __formula.op$powAssign = /* @__PURE__ */ key('**=')
export const bitwiseAndAssign: typeof __formula.op$andAssign = /* @__PURE__ */ key('&=')
export const bitwiseOrAssign: typeof __formula.op$orAssign = /* @__PURE__ */ key('|=')
export const bitwiseXorAssign: typeof __formula.op$xorAssign = /* @__PURE__ */ key('^=')
export const shiftLeftAssign: typeof __formula.op$shlAssign = /* @__PURE__ */ key('<<=')
export const shiftRightAssign: typeof __formula.op$shrAssign = /* @__PURE__ */ key('>>=')
export const shiftRightUnsignedAssign: typeof __formula.op$ushrAssign = /* @__PURE__ */ key('>>>=')
export const minus: typeof __formula.op$minus = /* @__PURE__ */ key('minus')
export const plus: typeof __formula.op$plus = /* @__PURE__ */ key('plus')
export const bitwiseNot: typeof __formula.op$invert = /* @__PURE__ */ key('~')
export const not: typeof __formula.op$not = /* @__PURE__ */ key('!')
export const increment: typeof __formula.op$inc = /* @__PURE__ */ key('++')
export const decrement: typeof __formula.op$dec = /* @__PURE__ */ key('--')
