declare module '*?listing' {
  export const source: string
  export const compiled: string
}

declare module '*/graph.ts?uncompiled' {
  export const terrain: typeof import('./terrain/graph.ts').terrain
}
