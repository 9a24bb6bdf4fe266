'use operator overloading'

/** The unit is part of the type, so a formula that mixes units does not check. */
class Quantity<Unit extends string> {
  constructor(
    readonly value: number,
    readonly unit: Unit,
  ) {}
  [Symbol.for('+')](other: Quantity<Unit>) {
    return new Quantity(this.value + other.value, this.unit)
  }
  [Symbol.for('r*')](scale: number) {
    return new Quantity(scale * this.value, this.unit)
  }
  [Symbol.for('/')]<Per extends string>(other: Quantity<Per>) {
    const unit = `${this.unit}/${other.unit}` as const
    return new Quantity(this.value / other.value, unit)
  }
}

const km = new Quantity(1, 'km')
const h = new Quantity(1, 'h')

const distance = 120 * km + 60 * km
const time = 2 * h
// Hover over `speed`. Then change `/` to `+`.
const speed = distance / time

console.log(speed.value, speed.unit)
