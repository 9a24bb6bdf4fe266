import { vec3 } from '../vec3.js'

/** @import { Vec3 } from '../vec3.js' */
/** @typedef {{ position: Vec3, velocity: Vec3, force: Vec3, mass: number, pinned: boolean }} Particle */
/** @typedef {{ from: Particle, to: Particle, rest: number, stiffness: number }} Spring */

export function weave(size) {
  const particles = Array.from({ length: size * size }, (_, i) => ({
    position: vec3((i % size) / 10 + 0.01, 0.01, Math.floor(i / size) / 10 + 0.01),
    velocity: vec3(0.01, 0.01, 0.01),
    force: vec3(0.01, 0.01, 0.01),
    mass: 0.05,
    pinned: i < size,
  }))
  const springs = particles.flatMap((from, i) =>
    [(i + 1) % size ? particles[i + 1] : undefined, particles[i + size]]
      .filter(Boolean)
      .map((to) => ({ from, to, rest: 0.1, stiffness: 200.5 })),
  )
  return { particles, springs }
}
