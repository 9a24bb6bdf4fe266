import type { CatalogueSection } from './entry.js'

/** Numbered from 94201. */
export const componentDiagnostics = {
  'template-native': {
    number: 94201,
    severity: 'warning',
    message: "The directive does not cover this component's template, because {cause}.",
    remedy: "The template's operators are native: compute its formulas in the script.",
  },
  'astro-output': {
    number: 94202,
    severity: 'error',
    message: 'Cannot find the component in the code that Astro made of this file.',
    remedy: 'Update unplugin-formula, or move the formulas to a marked .ts file.',
  },
  'astro-integration-missing': {
    number: 94203,
    severity: 'warning',
    message: 'The Vite plugin does not compile the frontmatter or the template of an .astro file.',
    remedy: "Put 'unplugin-formula/astro' in Astro's integrations, in place of the Vite plugin.",
  },
} as const satisfies CatalogueSection
