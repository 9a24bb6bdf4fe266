// Arithmetic on types, from -3 to 3. A result beyond that is `never`.

type At<Table, N> = N extends keyof Table ? Table[N] : never
type Up<N> = At<{ [-3]: -2; [-2]: -1; [-1]: 0; 0: 1; 1: 2; 2: 3 }, N>
type Negative<N> = At<{ [-3]: 3; [-2]: 2; [-1]: 1; 0: 0; 1: -1; 2: -2; 3: -3 }, N>
type Down<N> = Negative<Up<Negative<N>>>

interface Sums<N> {
  [-3]: Down<Down<Down<N>>>
  [-2]: Down<Down<N>>
  [-1]: Down<N>
  0: N
  1: Up<N>
  2: Up<Up<N>>
  3: Up<Up<Up<N>>>
}

export type Plus<A, B> = At<Sums<A>, B>
export type Minus<A, B> = Plus<A, Negative<B>>
