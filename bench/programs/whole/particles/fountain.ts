import { Vector3 } from 'three'

export interface Particle {
  position: Vector3
  velocity: Vector3
  mass: number
}

export const fountain = (size: number): Particle[] =>
  Array.from({ length: size }, (_, i) => ({
    position: new Vector3(0.01, 0.01, 0.01),
    velocity: new Vector3(Math.sin(i), 5.5, Math.cos(i)),
    mass: 1.5 + (i % 7),
  }))
