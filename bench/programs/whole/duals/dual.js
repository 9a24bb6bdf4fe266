/** A value with its derivative. */
export class Dual {
  /** @param {number} value @param {number} slope */
  constructor(value, slope) {
    this.value = value
    this.slope = slope
  }
  add(other) {
    return typeof other === 'number'
      ? new Dual(this.value + other, this.slope)
      : new Dual(this.value + other.value, this.slope + other.slope)
  }
  sub(other) {
    return typeof other === 'number'
      ? new Dual(this.value - other, this.slope)
      : new Dual(this.value - other.value, this.slope - other.slope)
  }
  subFrom(k) {
    return new Dual(k - this.value, -this.slope)
  }
  mul({ value, slope }) {
    return new Dual(this.value * value, this.value * slope + this.slope * value)
  }
  scale(k) {
    return new Dual(k * this.value, k * this.slope)
  }
  div({ value, slope }) {
    return new Dual(this.value / value, (this.slope * value - this.value * slope) / (value * value))
  }
}
