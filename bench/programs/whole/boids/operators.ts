'use operator overloading'
import { Vector3 } from 'three'
import { flock, type Boid } from './flock.js'

function repulsion(boid: Boid, other: Boid) {
  const away = boid.position - other.position
  return away / (away.lengthSq() + 0.01)
}

function steering(boid: Boid, neighbours: Boid[]) {
  let centre = new Vector3()
  let heading = new Vector3()
  let apart = new Vector3()
  for (const other of neighbours) {
    centre += other.position
    heading += other.velocity
    apart += repulsion(boid, other)
  }
  const count = neighbours.length
  return 0.4 * (centre / count - boid.position) + 0.2 * (heading / count - boid.velocity) + apart
}

function fly(boid: Boid, dt: number) {
  boid.velocity += steering(boid, boid.neighbours) * dt
  boid.position += dt * boid.velocity
}

export function run() {
  const boids = flock(200)
  for (let frame = 0; frame < 100; frame++) for (const boid of boids) fly(boid, 0.016)
  return boids[0].position
}
