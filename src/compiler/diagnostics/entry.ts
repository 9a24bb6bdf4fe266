export interface CatalogueEntry {
  /** For tools that want a numeric code, such as TypeScript. A number is never reused. */
  readonly number: number
  readonly severity: 'error' | 'warning'
  /** The cause. `{name}` stands for a value given when the diagnostic is made. */
  readonly message: string
  readonly remedy: string
}

export type CatalogueSection = Readonly<Record<string, CatalogueEntry>>
