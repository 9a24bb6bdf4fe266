// Finds where a function of one number is zero. The function may jump, stay flat, turn round or
// give NaN, so the search trusts no slope: it samples, bisects each crossing, and checks the result.

/** A number and what the function gives there. */
export interface Sample {
  x: number
  y: number
}

/** Yields each number to try, and is sent the function's value there. */
export type Sampling<Result> = Generator<number, Result, number>

export interface SearchResult {
  found?: number
  /** The sample that came nearest to zero. Its `y` is NaN if all were. */
  nearest: Sample
  /** The two sides of the first jump over zero. */
  jump?: [Sample, Sample] | undefined
}

/** How many parts the range is cut into: at first, and again before the search gives up. */
const PARTS = [16, 1024]
/** Rounding errors are taken to be below this share of a value. */
export const PRECISION = 1e-12
/** What lies within this share of a number is near it. */
const REACH = 1e-3

/** The shares of a number over which a slope is measured where `REACH` is too coarse. */
const NARROW_REACHES = [1e-6, 1e-9]

/** NaN is a side of its own. */
const isSameSide = (a: Sample, b: Sample) => Object.is(Math.sign(a.y), Math.sign(b.y))

/** A sample counts as zero up to `tolerance`, or where rounding errors account for the rest. */
export function* findZero(low: number, high: number, tolerance: number): Sampling<SearchResult> {
  const outcome: SearchResult = { nearest: { x: low, y: NaN } }
  function* sample(x: number): Sampling<Sample> {
    const y = yield x
    if (!Number.isNaN(y) && !(Math.abs(outcome.nearest.y) <= Math.abs(y)))
      outcome.nearest = { x, y }
    return { x, y }
  }
  const isZero = ({ y }: Sample) => Math.abs(y) <= tolerance

  /** Ends at two neighbouring numbers, of which only the left is on the side that `left` was on. */
  function* bisect(left: Sample, right: Sample): Sampling<[Sample, Sample]> {
    for (let x; (x = left.x / 2 + right.x / 2) > left.x && x < right.x;) {
      const middle = yield* sample(x)
      if (isSameSide(middle, left)) left = middle
      else right = middle
    }
    return [left, right]
  }

  const getScale = (x: number) => Math.max(Math.abs(x), Math.min(1, high - low))

  /** A function that is the difference of large sums never comes as near to zero as `tolerance`. */
  function* isRoundedZero({ x, y }: Sample): Sampling<boolean> {
    const reach = REACH * getScale(x)
    const rise = (yield Math.min(high, x + reach)) - (yield Math.max(low, x - reach))
    return Number.isFinite(rise) && Math.abs(y) <= (Math.abs(rise) / REACH) * PRECISION
  }

  /**
   * The same test for a crossing next to a pole or a stretch of NaN, which `REACH` would span. It
   * measures the slope only on the side of `best`, so that the height of a jump never counts, and
   * only away from zero, so that a pole never does.
   */
  function* isSteepZero(best: Sample, other: Sample): Sampling<boolean> {
    if (Math.sign(best.y) !== -Math.sign(other.y) || !Number.isFinite(other.y)) return false
    for (const share of NARROW_REACHES) {
      const offset = Math.sign(best.x - other.x) * share * getScale(best.x)
      const outerValue = yield Math.min(high, Math.max(low, best.x + offset))
      const rise = (outerValue - best.y) * Math.sign(best.y)
      if (Number.isFinite(rise) && Math.abs(best.y) <= (rise / share) * PRECISION) return true
    }
    return false
  }

  /** The near number with the fewest digits that does as well: 3000, and not 2999.9999999999995. */
  function* shorten({ x, y }: Sample): Sampling<SearchResult> {
    for (let digits = 1; digits < 17; digits++) {
      const halfUnit = 5 * 10 ** (Math.floor(Math.log10(Math.abs(x))) - digits)
      // A flat stretch lies above `x`, so the second try rounds up.
      for (const near of [x, x + halfUnit]) {
        const found = Number(near.toPrecision(digits))
        const isNear = found >= low && found <= high && Math.abs(found - x) <= REACH * Math.abs(x)
        if (isNear && Math.abs(yield found) <= Math.abs(y)) return { ...outcome, found }
      }
    }
    return { ...outcome, found: x }
  }

  const first = yield* sample(low)
  if (isZero(first)) return { ...outcome, found: low }
  for (const parts of PARTS) {
    let left = first
    for (let part = 1; part <= parts; part++) {
      const share = part / parts
      const right = yield* sample(Math.min(high, Math.max(low, low * (1 - share) + high * share)))
      // A part may hold several changes of side: the end of a stretch of NaN, and then a crossing.
      while (!isSameSide(left, right)) {
        const [before, after] = yield* bisect(left, right)
        const best =
          Number.isNaN(after.y) || Math.abs(before.y) < Math.abs(after.y) ? before : after
        if (isZero(best) || (yield* isRoundedZero(best))) return yield* shorten(best)
        if (yield* isSteepZero(best, best === before ? after : before)) return yield* shorten(best)
        if (before.y * after.y < 0) outcome.jump ??= [before, after]
        left = after
      }
      if (isZero(right)) return yield* shorten(right)
      left = right
    }
  }
  return outcome
}
