import { Vector3 } from 'three'

export interface Boid {
  position: Vector3
  velocity: Vector3
  neighbours: Boid[]
}

export function flock(size: number): Boid[] {
  const boids: Boid[] = Array.from({ length: size }, (_, i) => ({
    position: new Vector3(Math.sin(i) * 9, Math.cos(i * 3) * 9, i / 20),
    velocity: new Vector3(Math.cos(i), 0.5, Math.sin(i * 2)),
    neighbours: [],
  }))
  for (const [i, boid] of boids.entries()) {
    boid.neighbours = [1, 2, 3, 5, 8, 13].map((step) => boids[(i + step) % size])
  }
  return boids
}
