'use operator overloading'
import { vec3, type Vec3 } from '../vec3.js'
import { randomVector, reseed, spheres, type Ray, type Sphere } from './scene.js'

const WHITE = vec3(1, 1, 1)
const BLUE = vec3(0.5, 0.7, 1)

const unit = (v: Vec3) => v / v.norm()
const mix = (a: Vec3, b: Vec3, t: number) => (1 - t) * a + t * b
const pointAt = (ray: Ray, t: number) => ray.origin + ray.direction * t
const reflect = (v: Vec3, normal: Vec3) => v - 2 * v.dot(normal) * normal

function distanceTo(sphere: Sphere, ray: Ray) {
  const offset = sphere.centre - ray.origin
  const along = offset.dot(ray.direction)
  const discriminant = along * along - offset.dot(offset) + sphere.radius * sphere.radius
  return discriminant < 0 ? Infinity : along - Math.sqrt(discriminant)
}

function scatter(sphere: Sphere, ray: Ray, t: number): Ray {
  const origin = pointAt(ray, t)
  let normal = (origin - sphere.centre) / sphere.radius
  if (normal.dot(ray.direction) > 0) normal = -normal
  const direction = sphere.mirror
    ? reflect(ray.direction, normal) + 0.05 * randomVector()
    : normal + unit(randomVector())
  return { origin, direction: unit(direction) }
}

function trace(ray: Ray, depth: number): Vec3 {
  let nearest = Infinity
  let hit: Sphere | undefined
  for (const sphere of spheres) {
    const t = distanceTo(sphere, ray)
    if (t > 0.001 && t < nearest) {
      nearest = t
      hit = sphere
    }
  }
  if (!hit) return mix(WHITE, BLUE, 0.5 * (ray.direction.y + 1))
  return depth === 0 ? vec3(0, 0, 0) : hit.colour * trace(scatter(hit, ray, nearest), depth - 1)
}

function pixel(u: number, v: number, samples: number) {
  let sum = vec3(0, 0, 0)
  for (let i = 0; i < samples; i++) {
    const direction = unit(vec3(u, v, -1) + randomVector() * 0.002)
    sum += trace({ origin: vec3(0, 0.1, 0.5), direction }, 6)
  }
  return sum / samples
}

export function run() {
  reseed()
  let total = vec3(0, 0, 0)
  for (let y = 0; y < 72; y++) {
    for (let x = 0; x < 128; x++) total += pixel(x / 64 - 1, y / 64 - 0.56, 4)
  }
  return total
}
