import { plot, ramp } from '../colours.ts'
import { find, show, slider } from '../dom.ts'
import { between, combine, escapeTime, move } from './formulas.ts'
import { Complex, Matrix, Vector } from './types.ts'

const [WIDTH, HEIGHT] = [640, 400]
const [FAINT, MUTED, TEAL, AMBER] = ['#26323f', '#6b7c8f', '#62c6c0', '#f2b866']

const at = (x: number, y: number) => new Vector(x, y)
const radians = (degrees: number) => (degrees * Math.PI) / 180

/** Clears a canvas, and draws on it with the origin in the middle and `y` upwards. */
function penFor(canvas: HTMLCanvasElement) {
  Object.assign(canvas, { width: WIDTH, height: HEIGHT })
  const context = canvas.getContext('2d')!
  context.setTransform(100, 0, 0, -100, WIDTH / 2, HEIGHT / 2)
  context.lineCap = context.lineJoin = 'round'
  return (points: Vector[], colour: string, width: number) => {
    context.beginPath()
    for (const { x, y } of points) context.lineTo(x, y)
    // A dot is a line too short to see, with round ends.
    if (points.length === 1) context.lineTo(points[0].x + 0.001, points[0].y)
    context.strokeStyle = colour
    context.lineWidth = width / 100
    context.stroke()
  }
}

function drawCurve(canvas: HTMLCanvasElement, t: number) {
  const pen = penFor(canvas)
  const handles = [at(-2.6, -1.4), at(-1.6, 1.5), at(1.4, 1.5), at(2.6, -1.4)]
  const closer = (points: Vector[], t: number) =>
    points.slice(1).map((point, index) => between(points[index], point, t))
  const pointAt = (t: number) => closer(closer(closer(handles, t), t), t)[0]

  for (let points = handles; points.length > 1; points = closer(points, t)) {
    pen(points, MUTED, 2)
    for (const point of points) pen([point], MUTED, 11)
  }
  pen(
    Array.from({ length: 65 }, (_, step) => pointAt(step / 64)),
    TEAL,
    5,
  )
  pen([pointAt(t)], AMBER, 20)
  return `point = ${pointAt(t)}`
}

const glow = ramp(1.2, 9, '#0c1219', '#123a58', TEAL, '#fbf3dc', AMBER, '#8a3f2c')

function drawJulia(canvas: HTMLCanvasElement, degrees: number) {
  const c = new Complex(0.7885 * Math.cos(radians(degrees)), 0.7885 * Math.sin(radians(degrees)))
  const image = new ImageData(WIDTH, HEIGHT)
  for (let pixel = 0; pixel < WIDTH * HEIGHT; pixel++) {
    const z = new Complex(
      ((pixel % WIDTH) - WIDTH / 2) / 180,
      (HEIGHT / 2 - Math.floor(pixel / WIDTH)) / 180,
    )
    plot(image, pixel, glow(Math.sqrt(Math.max(0, escapeTime(z, c, 81)))))
  }
  show(canvas, image)
  return `c = ${c}`
}

function drawGrid(canvas: HTMLCanvasElement, degrees: number) {
  const pen = penFor(canvas)
  const [cos, sin] = [Math.cos(radians(degrees)), Math.sin(radians(degrees))]
  const matrix = combine(new Matrix(at(cos, sin), at(-sin, cos)), new Matrix(at(1, 0), at(0.5, 1)))
  const moved = (...points: Vector[]) => points.map((point) => move(matrix, point))

  for (let line = -5; line <= 5; line += 0.5) {
    pen(moved(at(line, -5), at(line, 5)), FAINT, 2)
    pen(moved(at(-5, line), at(5, line)), FAINT, 2)
  }
  pen(moved(at(-1, -1), at(1, -1), at(1, 1), at(-1, 1), at(-1, -1)), TEAL, 5)
  pen(moved(at(1, 0), at(0, 0), at(0, 1)), AMBER, 5)
  for (const tip of moved(at(1, 0), at(0, 1))) pen([tip], AMBER, 16)
  return `matrix = ${matrix}`
}

export function startAlgebra() {
  const figures = { vector: drawCurve, complex: drawJulia, matrix: drawGrid }
  for (const [name, draw] of Object.entries(figures)) {
    const value = slider(name)
    const update = () =>
      (find(`#${name} output`).textContent = draw(find(`#${name} canvas`), value()))
    find(`#${name}`).addEventListener('input', update)
    update()
  }
}
