import type { CatalogueSection } from './entry.js'

/** Numbered from 94101. */
export const loadingDiagnostics = {
  'options-differ': {
    number: 94101,
    severity: 'warning',
    message:
      'Tools will disagree on what a formula means: {ours} by {first}, {theirs} by {second}.',
    remedy: 'Keep these options in formula.config.json alone, which every tool reads.',
  },
  'options-file-syntax': {
    number: 94102,
    severity: 'error',
    message: 'Cannot read the options: {cause}.',
    remedy: 'Write one JSON object. Comments and trailing commas are allowed.',
  },
  'extends-missing': {
    number: 94103,
    severity: 'error',
    message: "Cannot use {file}: '{target}', which it extends, is not found.",
    remedy: 'Correct "extends", or install or generate what it names.',
  },
  'config-skipped': {
    number: 94104,
    severity: 'warning',
    message: 'The options in {file} do not apply. {cause}',
    remedy: 'Correct that file.',
  },
} as const satisfies CatalogueSection
