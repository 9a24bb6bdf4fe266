/** Seeded and quick. `FUZZ_SEED` and `FUZZ_RUNS` make a longer hunt on fresh ground. */
export function runs(numRuns) {
  return {
    seed: Number(process.env.FUZZ_SEED ?? 1),
    numRuns: Number(process.env.FUZZ_RUNS ?? numRuns),
  }
}
