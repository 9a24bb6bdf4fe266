// These only load the declarations that are augmented below.
import type {} from '@js-temporal/polyfill'
import type {} from 'temporal-polyfill'
import type { AllMethods, OverloadOptions } from '../runtime/operators.js'
import { preset } from './generated/temporal.js'
import { install } from './install.js'

type Name = keyof ReturnType<typeof preset.createMethods>

/**
 * Adds the operators to a polyfill that is imported by name, or under a `symbolsNamespace`.
 * Importing this preset already adds them to the global `Temporal`.
 *
 * @example
 * import { Temporal } from 'temporal-polyfill'
 * import { overloadTemporal } from 'unplugin-formula/presets/temporal'
 *
 * overloadTemporal(Temporal)
 */
export function overloadTemporal(
  temporal: Record<Name, { prototype: object }>,
  options?: OverloadOptions,
): void {
  install(preset, temporal, options)
}

// If there is no global `Temporal`, nothing fails silently: every Temporal object throws at a
// native operator.
const builtIn = (globalThis as any).Temporal
if (builtIn) overloadTemporal(builtIn)

type Equality<T> = Record<'==' | '===', (other: T) => boolean>
type Ordered<T> = Equality<T> & Record<'<=>', (other: T) => boolean>

/** `T` is a date, time or instant, and `D` the `Duration` of the same implementation. */
export type PointOperators<T, D> = Ordered<T> &
  Record<'+' | 'r+' | '-', (duration: D) => T> &
  Record<'-', (earlier: T) => D>

export type DurationOperators<D> = Ordered<D> &
  Record<'+' | '-', (other: D) => D> &
  Record<'*' | 'r*' | '/', (factor: number) => D> &
  Record<'/', (other: D) => number> &
  Record<'minus' | 'plus', () => D>

/** The types by which a typed build knows this preset's operands. */
export type OperandKinds = {
  [Kind in Name]: { readonly [Symbol.toStringTag]: `Temporal.${Kind}` }
}

type Point<T, D> = AllMethods<PointOperators<T, D>>

// Each implementation has declarations of its own. Those that are not installed are passed over.
declare global {
  namespace Temporal {
    interface Instant extends Point<Instant, Duration> {}
    interface ZonedDateTime extends Point<ZonedDateTime, Duration> {}
    interface PlainDateTime extends Point<PlainDateTime, Duration> {}
    interface PlainDate extends Point<PlainDate, Duration> {}
    interface PlainTime extends Point<PlainTime, Duration> {}
    interface PlainYearMonth extends Point<PlainYearMonth, Duration> {}
    interface Duration extends AllMethods<DurationOperators<Duration>> {}
    interface PlainMonthDay extends AllMethods<Equality<PlainMonthDay>> {}
  }
}

declare module 'temporal-polyfill' {
  namespace Temporal {
    interface Instant extends Point<Instant, Duration> {}
    interface ZonedDateTime extends Point<ZonedDateTime, Duration> {}
    interface PlainDateTime extends Point<PlainDateTime, Duration> {}
    interface PlainDate extends Point<PlainDate, Duration> {}
    interface PlainTime extends Point<PlainTime, Duration> {}
    interface PlainYearMonth extends Point<PlainYearMonth, Duration> {}
    interface Duration extends AllMethods<DurationOperators<Duration>> {}
    interface PlainMonthDay extends AllMethods<Equality<PlainMonthDay>> {}
  }
}

declare module '@js-temporal/polyfill' {
  namespace Temporal {
    interface Instant extends Point<Instant, Duration> {}
    interface ZonedDateTime extends Point<ZonedDateTime, Duration> {}
    interface PlainDateTime extends Point<PlainDateTime, Duration> {}
    interface PlainDate extends Point<PlainDate, Duration> {}
    interface PlainTime extends Point<PlainTime, Duration> {}
    interface PlainYearMonth extends Point<PlainYearMonth, Duration> {}
    interface Duration extends AllMethods<DurationOperators<Duration>> {}
    interface PlainMonthDay extends AllMethods<Equality<PlainMonthDay>> {}
  }
}
