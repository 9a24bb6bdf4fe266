import * as three from 'three/webgpu'

const renderer = new three.WebGPURenderer({ canvas: { style: {}, addEventListener() {} } })
// It is never started, since there is no GPU to ask.
Object.assign(renderer, { hasFeature: () => false, _bindings: undefined })

/** The fragment shader that gives a node. */
export function wgslOf(node) {
  const material = new three.NodeMaterial()
  material.fragmentNode = node
  const mesh = new three.Mesh(new three.PlaneGeometry(), material)
  const builder = new three.WGSLNodeBuilder(mesh, renderer)
  Object.assign(builder, { camera: new three.Camera(), scene: new three.Scene() })
  return builder.build().fragmentShader
}
