const VEC3 = {
  '+': 'add',
  '-': 'sub',
  '*': 'mul',
  'r*': 'scale',
  '/': 'div',
  minus: 'neg',
}

/**
 * Each folder holds a program twice: `operators`, and its twin `methods`. A class of the program's
 * own is listed with the method behind each key, and a library's with its preset.
 */
export const PROGRAMS = {
  'path-tracer': { name: 'Vec3', file: 'vec3.js', keys: VEC3 },
  cloth: { name: 'Vec3', file: 'vec3.js', keys: VEC3 },
  ode: { name: 'Vec3', file: 'vec3.js', keys: VEC3 },
  fft: {
    name: 'Complex',
    file: 'fft/complex.js',
    keys: { '+': 'add', '-': 'sub', '*': 'mul', 'r*': 'scale' },
  },
  duals: {
    name: 'Dual',
    file: 'duals/dual.js',
    keys: { '+': 'add', '-': 'sub', 'r-': 'subFrom', '*': 'mul', 'r*': 'scale', '/': 'div' },
  },
  ledger: { preset: 'decimal' },
  boids: { preset: 'three' },
  orbit: { preset: 'three' },
  particles: { preset: 'three' },
}
