'use operator overloading'
import { Complex, Matrix, Vector } from './algebra.js'
import { terrain } from './terrain.js'

const [a, b] = [new Vector(3, 4), new Vector(1, 2)]
console.log(`Vectors   ${a} + 2 * ${b} = ${a + 2 * b}`)

const [z, c] = [new Complex(1, 2), new Complex(3, -1)]
console.log(`Complex   (${z}) * (${z}) + (${c}) = ${z * z + c}`)

const step = new Matrix([
  [1, 1],
  [1, 0],
])
let power = step
for (let n = 1; n < 10; n++) power *= step
console.log(`Matrices  ${step} to the 10th = ${power}`)

const [WIDTH, HEIGHT] = [64, 20]
const { compiled, nodes } = terrain.describe()
console.log(`\nTerrain from a graph of ${nodes.length} nodes (compiled: ${compiled})`)
for (let row = 0; row < HEIGHT; row++) {
  let line = ''
  for (let column = 0; column < WIDTH; column++) {
    line += terrain.get('tile', { place: new Vector(column / WIDTH, row / HEIGHT) })
  }
  console.log(line)
}
console.log('~ sea   . beach   " grass   # forest   ^ snow')
