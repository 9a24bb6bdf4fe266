'use operator overloading'
import { distance, gravity, metres, seconds, type Length, type Speed } from '../dist/index.js'

const speed: Speed = metres(100) / seconds(8)
const fall: Length = distance(speed, gravity, seconds(2))
console.log(`Thrown down at ${speed} under ${gravity}, a stone falls ${fall} in ${seconds(2)}`)
