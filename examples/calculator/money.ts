import { Decimal } from 'decimal.js'
import 'unplugin-formula/presets/decimal'

export type Money = Decimal

export const money = (amount: string | number): Money => new Decimal(amount)
export const toCents = (amount: Money) => amount.toDecimalPlaces(2, Decimal.ROUND_HALF_EVEN)
export const atLeastZero = (amount: Money) => Decimal.max(amount, 0)
export const atMost = (amount: Money, limit: number) => Decimal.min(amount, limit)
