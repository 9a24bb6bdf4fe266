import { defineConfig } from 'vitest/config'

export default defineConfig({
  test: {
    include: ['test/**/*.scaffold.test.{js,ts}'],
    exclude: ['**/node_modules/**', '**/fixtures/**'],
    testTimeout: 1_200_000,
    hookTimeout: 900_000,
  },
})
