function escapeTime(cx, cy, limit) {
  let x = 0
  let y = 0
  let steps = 0
  while (steps < limit && x * x + y * y <= 4) {
    const next = x * x - y * y + cx
    y = 2 * x * y + cy
    x = next
    steps++
  }
  return steps
}

function render(view) {
  let total = 0
  for (let row = 0; row < view.height; row++) {
    for (let column = 0; column < view.width; column++) {
      const cx = view.left + (column / view.width) * view.span
      const cy = view.top + (row / view.height) * view.span
      total += escapeTime(cx, cy, view.limit)
    }
  }
  return total
}

export const run = () =>
  render({ width: 200, height: 200, left: -2.1, top: -1.4, span: 2.8, limit: 100 })
