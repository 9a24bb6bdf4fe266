/** The operators that decimal.js, big.js and bignumber.js share. `N` is the class. */
export type NumberOperators<N> = Record<
  '+' | '-' | '*' | '/' | '%' | '**',
  (other: N | number | bigint) => N
> &
  Record<'r+' | 'r-' | 'r*' | 'r/' | 'r%' | 'r**', (other: number | bigint) => N> &
  Record<'<=>' | '==' | '===', (other: N | number | bigint) => boolean> &
  Record<'minus' | 'plus' | '++' | '--', () => N> &
  Record<'+', (text: string) => string>
