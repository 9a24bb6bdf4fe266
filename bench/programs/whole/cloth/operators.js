'use operator overloading'
import { vec3 } from '../vec3.js'
import { weave } from './weave.js'

/** @import { Particle, Spring } from './weave.js' */

const gravity = vec3(0.01, -9.8, 0.01)
const wind = vec3(1.5, 0.01, 2.5)

/** @param {Particle} particle */
function drag(particle) {
  const relative = wind - particle.velocity
  return 0.02 * relative.norm() * relative
}

/** @param {Spring} spring */
function pull({ from, to, rest, stiffness }) {
  const span = to.position - from.position
  const length = span.norm()
  const direction = span / length
  const closing = (to.velocity - from.velocity).dot(direction)
  const force = direction * (stiffness * (length - rest) + 0.1 * closing)
  from.force += force
  to.force -= force
}

/** @param {Particle} particle */
function load(particle) {
  particle.force = particle.mass * gravity + drag(particle)
}

/** @param {Particle} particle @param {number} dt */
function move(particle, dt) {
  particle.velocity += (particle.force / particle.mass) * dt
  particle.position += dt * particle.velocity
}

/** @param {{ particles: Particle[], springs: Spring[] }} cloth @param {number} dt */
function step({ particles, springs }, dt) {
  for (const particle of particles) load(particle)
  for (const spring of springs) pull(spring)
  for (const particle of particles) if (!particle.pinned) move(particle, dt)
}

export function run() {
  const cloth = weave(24)
  for (let i = 0; i < 120; i++) step(cloth, 0.002)
  return cloth.particles.at(-1).position
}
