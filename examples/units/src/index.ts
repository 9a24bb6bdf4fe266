'use operator overloading'
import { metres, seconds, type Acceleration, type Speed, type Time } from './quantity.js'

export * from './quantity.js'

// The declarations of these two get their types from the formulas.
export const gravity = metres(9.81) / (seconds(1) * seconds(1))

export function distance(speed: Speed, acceleration: Acceleration, time: Time) {
  return speed * time + 0.5 * acceleration * time * time
}
