'use computation graph'
import { createGraph } from 'unplugin-formula/graph'

/** Each node is a package. It gives its own files, and lists the packages that must load first. */
export const packages = createGraph<{ locale: string }>()
  .define('reset', () => ['reset.css'])
  .define('theme', () => ['theme.css'], ['reset'])
  .define('dom', () => ['dom.js'])
  .define('messages', ({ locale }) => ['i18n.js', `messages.${locale}.js`])
  .define('forms', () => ['forms.css', 'forms.js'], ['theme', 'dom', 'messages'])
  .define('calendar', () => ['calendar.css', 'calendar.js'], ['forms', 'messages'])
  .define('charts', () => ['charts.js'], ['theme', 'dom'])
