import type { Minus, Plus } from './exponents.js'

/** A value in metres to the power `M`, times seconds to the power `S`. */
export class Quantity<in out M, in out S> {
  constructor(
    readonly value: number,
    readonly metres: number,
    readonly seconds: number,
  ) {}

  [Symbol.for('+')](other: Quantity<M, S>): Quantity<M, S> {
    return new Quantity(this.value + other.value, this.metres, this.seconds)
  }

  [Symbol.for('r*')](scale: number): Quantity<M, S> {
    return new Quantity(scale * this.value, this.metres, this.seconds)
  }

  [Symbol.for('*')]<M2, S2>(other: Quantity<M2, S2>): Quantity<Plus<M, M2>, Plus<S, S2>> {
    const [m, s] = [this.metres + other.metres, this.seconds + other.seconds]
    return new Quantity(this.value * other.value, m, s)
  }

  [Symbol.for('/')]<M2, S2>(other: Quantity<M2, S2>): Quantity<Minus<M, M2>, Minus<S, S2>> {
    const [m, s] = [this.metres - other.metres, this.seconds - other.seconds]
    return new Quantity(this.value / other.value, m, s)
  }

  toString(): string {
    const unit = (name: string, power: number) =>
      power === 0 ? '' : power === 1 ? ` ${name}` : ` ${name}^${power}`
    return `${Number(this.value.toPrecision(12))}${unit('m', this.metres)}${unit('s', this.seconds)}`
  }
}

export type Length = Quantity<1, 0>
export type Time = Quantity<0, 1>
export type Speed = Quantity<1, -1>
export type Acceleration = Quantity<1, -2>

export const metres = (value: number): Length => new Quantity(value, 1, 0)
export const seconds = (value: number): Time => new Quantity(value, 0, 1)
