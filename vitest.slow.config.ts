import { defineConfig } from 'vitest/config'

export default defineConfig({
  test: {
    include: ['test/**/*.slow.test.{js,ts}'],
    exclude: ['**/node_modules/**', '**/fixtures/**'],
    // The default leaves a core idle, which on two cores doubles the time.
    maxWorkers: '100%',
    testTimeout: 600_000,
    hookTimeout: 900_000,
  },
})
