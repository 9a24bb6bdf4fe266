import formula from 'unplugin-formula/vite'
import { defineConfig } from 'vite'

export default defineConfig({
  plugins: [formula()],
  // Loading TypeScript is most of so small a build, and Rolldown would remark on that.
  build: { ssr: 'src/main.ts', rolldownOptions: { checks: { pluginTimings: false } } },
})
