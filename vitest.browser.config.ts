import { defineConfig } from 'vitest/config'

export default defineConfig({
  test: {
    include: ['test/**/*.browser.test.{js,ts}'],
    exclude: ['**/node_modules/**', '**/fixtures/**'],
    maxWorkers: '100%',
    testTimeout: 600_000,
    expect: { poll: { timeout: 30_000 } },
  },
})
