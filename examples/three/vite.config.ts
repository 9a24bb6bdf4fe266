import formula from 'unplugin-formula/vite'
import { defineConfig } from 'vite'

export default defineConfig({ base: './', plugins: [formula()] })
