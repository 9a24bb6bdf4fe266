// A class needs no directive to define operators.
class Vec {
  constructor(
    readonly x: number,
    readonly y: number,
  ) {}
  [Symbol.for('+')](other: Vec) {
    return new Vec(this.x + other.x, this.y + other.y)
  }
  // With `r`, the vector is the right operand: 2 * v
  [Symbol.for('r*')](scale: number) {
    return new Vec(scale * this.x, scale * this.y)
  }
}

const start = new Vec(0, 2)
const velocity = new Vec(3, 10)
const gravity = new Vec(0, -10)

function positionAt(t: number) {
  // This marks one function. At the top of the file, it would mark all of it.
  'use operator overloading'
  // Hover over an operator. Then add `+ 1`, and see the error.
  return start + t * velocity + 0.5 * t ** 2 * gravity
}

for (const t of [0, 1, 2]) console.log(`after ${t} s:`, positionAt(t))
