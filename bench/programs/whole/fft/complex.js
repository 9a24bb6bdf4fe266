export class Complex {
  /** @param {number} re @param {number} im */
  constructor(re, im) {
    this.re = re
    this.im = im
  }
  static polar(angle) {
    return new Complex(Math.cos(angle), Math.sin(angle))
  }
  add(other) {
    return new Complex(this.re + other.re, this.im + other.im)
  }
  sub(other) {
    return new Complex(this.re - other.re, this.im - other.im)
  }
  mul({ re, im }) {
    return new Complex(this.re * re - this.im * im, this.re * im + this.im * re)
  }
  scale(k) {
    return new Complex(k * this.re, k * this.im)
  }
}
