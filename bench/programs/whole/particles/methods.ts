import { Vector3 } from 'three'
import { fountain, type Particle } from './fountain.js'

const GRAVITY = new Vector3(0.01, -9.8, 0.01)
const WIND = new Vector3(1.5, 0.01, 0.5)

function move(particle: Particle, dt: number) {
  particle.velocity.addScaledVector(GRAVITY, dt)
  particle.velocity.addScaledVector(WIND, dt / particle.mass)
  particle.velocity.multiplyScalar(0.999)
  particle.position.addScaledVector(particle.velocity, dt)
}

export function run() {
  const particles = fountain(1000)
  for (let frame = 0; frame < 300; frame++) for (const one of particles) move(one, 0.004)
  return particles[1].position
}
