import { Vector3 } from 'three'
import { flock, type Boid } from './flock.js'

function repulsion(boid: Boid, other: Boid) {
  const away = boid.position.clone().sub(other.position)
  return away.divideScalar(away.lengthSq() + 0.01)
}

function steering(boid: Boid, neighbours: Boid[]) {
  const centre = new Vector3()
  const heading = new Vector3()
  const apart = new Vector3()
  for (const other of neighbours) {
    centre.add(other.position)
    heading.add(other.velocity)
    apart.add(repulsion(boid, other))
  }
  const count = neighbours.length
  const aligned = heading.divideScalar(count).sub(boid.velocity).multiplyScalar(0.2)
  return centre.divideScalar(count).sub(boid.position).multiplyScalar(0.4).add(aligned).add(apart)
}

function fly(boid: Boid, dt: number) {
  boid.velocity.add(steering(boid, boid.neighbours).multiplyScalar(dt))
  boid.position.addScaledVector(boid.velocity, dt)
}

export function run() {
  const boids = flock(200)
  for (let frame = 0; frame < 100; frame++) for (const boid of boids) fly(boid, 0.016)
  return boids[0].position
}
