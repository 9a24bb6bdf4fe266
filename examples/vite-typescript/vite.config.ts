import formula from 'unplugin-formula/vite'
import { defineConfig } from 'vite'
import { exhibits } from './exhibits.ts'

// An app needs only `formula()`. `exhibits` lets this page show and time the compiler's work.
export default defineConfig({
  base: './',
  plugins: [formula(), exhibits()],
  worker: { format: 'es', plugins: () => [exhibits()] },
})
