function advance(bodies, dt) {
  for (let i = 0; i < bodies.length; i++) {
    const a = bodies[i]
    for (let j = i + 1; j < bodies.length; j++) {
      const b = bodies[j]
      const dx = a.x - b.x
      const dy = a.y - b.y
      const dz = a.z - b.z
      const squared = dx * dx + dy * dy + dz * dz
      const pull = dt / (squared * Math.sqrt(squared))
      a.vx -= dx * b.mass * pull
      a.vy -= dy * b.mass * pull
      a.vz -= dz * b.mass * pull
      b.vx += dx * a.mass * pull
      b.vy += dy * a.mass * pull
      b.vz += dz * a.mass * pull
    }
  }
  for (const body of bodies) {
    body.x += dt * body.vx
    body.y += dt * body.vy
    body.z += dt * body.vz
  }
}

export function run() {
  const bodies = [1, 2, 3, 4, 5].map((n) => ({
    x: Math.cos(n) * n,
    y: Math.sin(n) * n,
    z: n / 7,
    vx: Math.sin(n) / 3,
    vy: Math.cos(n) / 3,
    vz: 0.01,
    mass: 1.5 / n,
  }))
  for (let step = 0; step < 30_000; step++) advance(bodies, 0.001)
  return bodies[0].x
}
