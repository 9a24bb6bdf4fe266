/** One measurement of one variant. The variants of a row must give equal results. */
export interface Sample {
  value: number
  result?: unknown
}

export type Sampler = () => Sample | Promise<Sample>

/** By label: ours, then what it is compared with, then any peers. */
export type Variants = Record<string, Sampler>

/** What a file of `suites/` exports a list of. */
export interface Row {
  name: string
  /** The target for the ratio of the first two variants, or for the value of a single one. */
  limit?: number
  unit?: 'ms' | 'B'
  rounds?: number
  /** The factor by which the figure may exceed its record before it counts as a regression. */
  noise?: number
  /** Rows with the same `mean.name` also get their geometric mean. */
  mean?: { name: string; limit?: number }
  variants(directory: string): Variants | Promise<Variants>
}

/** What the process that runs a program reports. Times are in milliseconds. */
export interface Timing extends Sample {
  /** The time of the first call. */
  first: number
}
