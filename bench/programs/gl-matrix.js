import { mat4, quat, vec3 } from 'gl-matrix'

export function run() {
  const [model, view, combined, inverse] = [0, 1, 2, 3].map(() => mat4.create())
  const [point, normal] = [vec3.create(), vec3.create()]
  const axis = vec3.fromValues(0.6, 0, 0.8)
  const turn = quat.create()
  mat4.perspective(view, 1, 1.5, 0.1, 100)
  let sum = 0
  for (let i = 0; i < 20_000; i++) {
    quat.setAxisAngle(turn, axis, i / 1000)
    mat4.fromRotationTranslation(model, turn, axis)
    mat4.multiply(combined, view, model)
    mat4.invert(inverse, combined)
    vec3.transformMat4(point, axis, inverse)
    vec3.normalize(normal, vec3.cross(normal, point, axis))
    vec3.add(point, point, normal)
    sum += vec3.dot(normal, point) + vec3.length(point)
  }
  return sum
}
