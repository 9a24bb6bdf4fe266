import type { CatalogueSection } from './entry.js'

/** Numbered from 96101. */
export const componentTypeDiagnostics = {
  'template-not-covered': {
    number: 96101,
    severity: 'error',
    message: "This '{operator}' has an overloaded operand, but no directive covers it here.",
    remedy:
      'Move the formula into the script, or cover the template: mark the whole script, and leave the option "templates" on.',
  },
  'component-tool-missing': {
    number: 96102,
    severity: 'error',
    message: 'Cannot check {file}, because {tool} is not installed.',
    remedy: "Run 'npm install -D {tool}'.",
  },
  'component-tool-needs-classic': {
    number: 96103,
    severity: 'error',
    message: 'Cannot check {file}: with operators, {tool} cannot run on TypeScript {version}.',
    remedy: "Run 'npm install -D typescript@6'.",
  },
  'component-tool-failed': {
    number: 96104,
    severity: 'error',
    message: 'Cannot check {file}, because {tool} {version} failed: {cause}',
    remedy: 'Correct that, or install the latest {tool}.',
  },
} as const satisfies CatalogueSection
