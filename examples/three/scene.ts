'use operator overloading'
import { color, mix, positionLocal, positionWorld, select } from 'three/tsl'
import * as THREE from 'three/webgpu'
import 'unplugin-formula/presets/three'
import 'unplugin-formula/presets/tsl'

const RADIUS = 0.5
const up = new THREE.Vector3(0, 1, 0)
const gravity = -9.81 * up
const spin = new THREE.Quaternion().setFromAxisAngle(new THREE.Vector3(1, 1, 0).normalize(), 0.02)

// On nodes, the operators write shader code: a chequered floor, and a band round each ball.
const { x, z } = positionWorld
const isDark = (x % 2 < 1) ^ (z % 2 < 1)
const floor = new THREE.Mesh(
  new THREE.CircleGeometry(5, 96).rotateX(-Math.PI / 2),
  new THREE.MeshStandardNodeMaterial({ colorNode: color('#d8dee9') * select(isDark, 0.55, 1) }),
)
floor.receiveShadow = true
const band = select((positionLocal.y > -0.1) & (positionLocal.y < 0.1), 1, 0)

const [warm, cool] = [new THREE.Color('#ff5a36'), new THREE.Color('#2f6bff')]
const balls = Array.from({ length: 8 }, (_, index) => {
  const paint = warm + ((cool - warm) * index) / 7
  const mesh = new THREE.Mesh(
    new THREE.SphereGeometry(RADIUS),
    new THREE.MeshStandardNodeMaterial({ colorNode: mix(color(paint), color('white'), band) }),
  )
  const turn = new THREE.Quaternion().setFromAxisAngle(up, (index * Math.PI) / 4)
  mesh.position += turn * new THREE.Vector3(3, 1.5 + index / 4, 0)
  mesh.castShadow = true
  return { mesh, velocity: new THREE.Vector3() }
})

function step(dt: number) {
  for (const ball of balls) {
    const { mesh } = ball
    mesh.position += ball.velocity * dt + (gravity * dt ** 2) / 2
    mesh.quaternion *= spin
    ball.velocity += gravity * dt
    const rise = ball.velocity.dot(up)
    if (mesh.position.y < RADIUS && rise < 0) ball.velocity -= 2 * rise * up
  }
}

const sun = new THREE.DirectionalLight('white', 2.5)
sun.position.set(3, 8, 4)
sun.castShadow = true
const scene = new THREE.Scene().add(floor, sun, new THREE.AmbientLight('white', 0.7))
scene.add(...balls.map(({ mesh }) => mesh))
scene.background = new THREE.Color('#161b26')

const camera = new THREE.PerspectiveCamera(45)
camera.position.set(0, 5, 11)
camera.lookAt(up)

// WebGL is in every browser. Without `forceWebGL`, the same nodes become WGSL where they can.
const renderer = new THREE.WebGPURenderer({ antialias: true, forceWebGL: true })
renderer.shadowMap.enabled = true
document.body.append(renderer.domElement)

function resize() {
  renderer.setSize(innerWidth, innerHeight)
  camera.aspect = innerWidth / innerHeight
  camera.updateProjectionMatrix()
}
resize()
addEventListener('resize', resize)

let then: number | undefined
void renderer.setAnimationLoop((now) => {
  step(Math.min(now - (then ?? now), 30) / 1000)
  then = now
  renderer.render(scene, camera)
})
