type Operand<Width extends number> = Word<Width> | bigint | number

const bitsOf = (operand: Operand<number>) =>
  operand instanceof Word ? operand.bits : BigInt(operand)

/** An unsigned integer that wraps around. Words of different widths do not mix. */
export class Word<Width extends number> {
  readonly bits: bigint

  constructor(
    readonly width: Width,
    value: bigint | number,
  ) {
    this.bits = BigInt.asUintN(width, BigInt(value))
  }

  [Symbol.for('+')](other: Operand<Width>) {
    return new Word(this.width, this.bits + bitsOf(other))
  }

  [Symbol.for('-')](other: Operand<Width>) {
    return new Word(this.width, this.bits - bitsOf(other))
  }

  [Symbol.for('*')](other: Operand<Width>) {
    return new Word(this.width, this.bits * bitsOf(other))
  }

  [Symbol.for('&')](other: Operand<Width>) {
    return new Word(this.width, this.bits & bitsOf(other))
  }

  [Symbol.for('|')](other: Operand<Width>) {
    return new Word(this.width, this.bits | bitsOf(other))
  }

  [Symbol.for('^')](other: Operand<Width>) {
    return new Word(this.width, this.bits ^ bitsOf(other))
  }

  [Symbol.for('<<')](places: number) {
    return new Word(this.width, this.bits << BigInt(places))
  }

  [Symbol.for('>>')](places: number) {
    return new Word(this.width, this.bits >> BigInt(places))
  }

  [Symbol.for('~')]() {
    return new Word(this.width, ~this.bits)
  }

  [Symbol.for('++')]() {
    return new Word(this.width, this.bits + 1n)
  }

  toString() {
    return `0x${this.bits.toString(16).padStart(this.width / 4, '0')}`
  }
}

export const u8 = (value: bigint | number) => new Word(8, value)
export const u64 = (value: bigint | number) => new Word(64, value)
