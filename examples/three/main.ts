'use operator overloading'
import { Vector3 } from 'three'
import 'unplugin-formula/presets/three'

const show = (vector: Vector3) => `(${vector.toArray().join(', ')})`

const a = new Vector3(1, 2, 3)
const b = new Vector3(10, 20, 30)
console.log(`a + b    is ${show(a + b)}, and a is still ${show(a)}`)
console.log(`a.add(b) is ${show(a.add(b))}, and a is now ${show(a)}`)

const start = new Vector3(0, 1, 0)
const velocity = new Vector3(3, 10, 0)
const up = new Vector3(0, 1, 0)
const gravity = -up * 10

const t = 2
const landing = start + velocity * t + 0.5 * gravity * t ** 2
const impact = velocity + gravity * t
const rebound = impact - 2 * impact.dot(up) * up
console.log(`A ball thrown from ${show(start)} is caught at ${show(landing)}`)
console.log(`It arrives at ${show(impact)} and would rebound at ${show(rebound)}`)
