import { vec3 } from '../vec3.js'
import { weave } from './weave.js'

const gravity = vec3(0.01, -9.8, 0.01)
const wind = vec3(1.5, 0.01, 2.5)

function drag(particle) {
  const relative = wind.sub(particle.velocity)
  return relative.scale(0.02 * relative.norm())
}

function pull({ from, to, rest, stiffness }) {
  const span = to.position.sub(from.position)
  const length = span.norm()
  const direction = span.div(length)
  const closing = to.velocity.sub(from.velocity).dot(direction)
  const force = direction.mul(stiffness * (length - rest) + 0.1 * closing)
  from.force = from.force.add(force)
  to.force = to.force.sub(force)
}

function load(particle) {
  particle.force = gravity.scale(particle.mass).add(drag(particle))
}

function move(particle, dt) {
  particle.velocity = particle.velocity.add(particle.force.div(particle.mass).mul(dt))
  particle.position = particle.position.add(particle.velocity.scale(dt))
}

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
