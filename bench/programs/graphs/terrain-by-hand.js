export function biomeAt({ x, y, scale, noise }) {
  const land = Math.abs(Math.sin(x * 6.1) * Math.cos(y * 2.9 - 1.4))
  const relief = (noise(x * scale, y * scale) + 1) / 2
  const height = land * relief
  const warmth = y - Math.max(0, height - 0.35) * 1.8
  const rain = (1 - warmth) * 0.8 + relief * 0.2
  if (height < 0.15) return 'sea'
  if (warmth < 0.2) return 'ice'
  if (rain < 0.35) return 'desert'
  return rain > 0.6 ? 'forest' : 'grassland'
}
