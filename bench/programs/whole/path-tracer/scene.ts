import { vec3, type Vec3 } from '../vec3.js'

export interface Ray {
  origin: Vec3
  direction: Vec3
}

export interface Sphere {
  centre: Vec3
  radius: number
  colour: Vec3
  mirror: boolean
}

export const spheres: Sphere[] = [
  { centre: vec3(0.01, -100.5, -1.01), radius: 100.1, colour: vec3(0.8, 0.8, 0.1), mirror: false },
  { centre: vec3(0.01, 0.01, -1.2), radius: 0.5, colour: vec3(0.1, 0.2, 0.5), mirror: false },
  { centre: vec3(-1.01, 0.01, -1.01), radius: 0.5, colour: vec3(0.8, 0.8, 0.8), mirror: true },
  { centre: vec3(1.01, 0.01, -1.01), radius: 0.5, colour: vec3(0.8, 0.6, 0.2), mirror: true },
]

const state = new Int32Array(1)
export const reseed = () => void (state[0] = 1)
const random = () => (state[0] = Math.imul(state[0], 1664525) + 1013904223) / 2 ** 31
export const randomVector = () => vec3(random(), random(), random())
