import { bn } from './bn.js'
import type { Description } from './description.js'
import { mathjs } from './mathjs.js'
import { big, bignumber, decimal, fraction } from './numbers.js'
import { temporal } from './temporal.js'
import { tfjs } from './tfjs.js'
import { three } from './three.js'
import { tsl } from './tsl.js'

export const PRESETS: ReadonlyMap<string, Description> = new Map(
  [decimal, big, bignumber, bn, fraction, three, tsl, temporal, mathjs, tfjs].map((one) => [
    one.name,
    one,
  ]),
)
