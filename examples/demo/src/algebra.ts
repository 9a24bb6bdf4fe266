// A file that only defines operators needs no directive and no import.

export class Vector {
  constructor(
    readonly x: number,
    readonly y: number,
  ) {}

  [Symbol.for('+')](other: Vector): Vector {
    return new Vector(this.x + other.x, this.y + other.y)
  }

  [Symbol.for('r*')](scale: number): Vector {
    return new Vector(scale * this.x, scale * this.y)
  }

  [Symbol.for('minus')](): Vector {
    return new Vector(-this.x, -this.y)
  }

  get length(): number {
    return Math.hypot(this.x, this.y)
  }

  toString(): string {
    return `(${this.x}, ${this.y})`
  }
}

export class Complex {
  constructor(
    readonly re: number,
    readonly im: number,
  ) {}

  [Symbol.for('+')](other: Complex): Complex {
    return new Complex(this.re + other.re, this.im + other.im)
  }

  [Symbol.for('*')]({ re, im }: Complex): Complex {
    return new Complex(this.re * re - this.im * im, this.re * im + this.im * re)
  }

  toString(): string {
    return `${this.re} ${this.im < 0 ? '-' : '+'} ${Math.abs(this.im)}i`
  }
}

export class Matrix {
  constructor(readonly rows: readonly (readonly number[])[]) {}

  [Symbol.for('*')](other: Matrix): Matrix {
    const cell = (row: readonly number[], column: number) =>
      row.reduce((sum, value, k) => sum + value * other.rows[k][column], 0)
    return new Matrix(this.rows.map((row) => other.rows[0].map((_, column) => cell(row, column))))
  }

  toString(): string {
    return `[${this.rows.map((row) => row.join(' ')).join('; ')}]`
  }
}
