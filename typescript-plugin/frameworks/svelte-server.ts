// Node loads this ahead of Svelte's language server, which takes no plugins.
import { interceptServices } from './components/services.js'
import { generatedBySvelte } from './components/svelte.js'

interceptServices({
  generatedOf: generatedBySvelte,
  onError: (method, error) => console.error(`unplugin-formula: ${method}:`, error),
})
