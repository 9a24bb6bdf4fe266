export const isDeno = 'deno' in process.versions

/** Whether tsx is loaded too, by its own command or by a flag. */
export function hasTsx(): boolean {
  const flags = [...process.execArgv, ...(process.env.NODE_OPTIONS?.split(' ') ?? [])]
  return flags.some((flag) => /(?:^|=)tsx(?:\/\w+)?$|[/\\]tsx[/\\]dist[/\\]/.test(flag))
}
