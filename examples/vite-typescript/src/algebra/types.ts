// A file that only defines operators needs no directive and no import.

const round = (value: number) => Number(value.toFixed(2))

export class Vector {
  constructor(
    readonly x: number,
    readonly y: number,
  ) {}

  [Symbol.for('+')](other: Vector) {
    return new Vector(this.x + other.x, this.y + other.y)
  }

  [Symbol.for('r*')](scale: number) {
    return new Vector(scale * this.x, scale * this.y)
  }

  toString() {
    return `(${round(this.x)}, ${round(this.y)})`
  }
}

export class Complex {
  constructor(
    readonly re: number,
    readonly im: number,
  ) {}

  [Symbol.for('+')](other: Complex) {
    return new Complex(this.re + other.re, this.im + other.im)
  }

  [Symbol.for('*')]({ re, im }: Complex) {
    return new Complex(this.re * re - this.im * im, this.re * im + this.im * re)
  }

  get norm() {
    return this.re * this.re + this.im * this.im
  }

  toString() {
    return `${round(this.re)} ${this.im < 0 ? '−' : '+'} ${round(Math.abs(this.im))}i`
  }
}

/** Two by two, given by its columns. */
export class Matrix {
  constructor(
    readonly i: Vector,
    readonly j: Vector,
  ) {}

  [Symbol.for('*')](other: Vector): Vector
  [Symbol.for('*')](other: Matrix): Matrix
  [Symbol.for('*')](other: Vector | Matrix): Vector | Matrix {
    'use operator overloading'
    if (other instanceof Matrix) return new Matrix(this * other.i, this * other.j)
    return other.x * this.i + other.y * this.j
  }

  toString() {
    const { i, j } = this
    return `[${round(i.x)} ${round(j.x)}; ${round(i.y)} ${round(j.y)}]`
  }
}
