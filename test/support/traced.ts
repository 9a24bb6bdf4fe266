/** An object that overloads the given keys, and whose results spell out the calls made. */
export function traced(name, keys, results = {}) {
  const self = { name }
  for (const key of keys.split(' ').filter(Boolean)) {
    self[Symbol.for(key)] = function (...others) {
      if (key in results) return results[key]
      return traced(`${this.name}[${key}](${others.map((other) => other?.name ?? other)})`, keys)
    }
  }
  return self
}

export const VEC = `
class Vec {
  constructor(x) { this.x = x }
  [Symbol.for('+')](other) { return new Vec(this.x + other.x) }
  [Symbol.for('-')](other) { return new Vec(this.x - other.x) }
  [Symbol.for('*')](k) { return new Vec(this.x * k) }
  [Symbol.for('r*')](k) { return new Vec(k * this.x) }
  [Symbol.for('minus')]() { return new Vec(-this.x) }
  [Symbol.for('++')]() { return new Vec(this.x + 1) }
}`

export const Vec = new Function(`${VEC}; return Vec`)()
export const vec = (x) => new Vec(x)
