/** The name that `key` is most likely a slip for: about one edit in three characters away. */
export function nearest(key: string, names: Iterable<string>): string | undefined {
  let best: string | undefined
  let least = (key.length + 2) / 3
  for (const name of names) {
    const distance = editDistance(key, String(name))
    if (distance < least) {
      best = name
      least = distance
    }
  }
  return best
}

function editDistance(from: string, to: string): number {
  let row = [...Array(to.length + 1).keys()]
  for (const letter of from) {
    let left = Infinity
    row = row.map((above, j) => {
      const diagonal = (row[j - 1] ?? above) + +(letter !== to[j - 1])
      return (left = Math.min(above + 1, left + 1, diagonal))
    })
  }
  return row[to.length]!
}
