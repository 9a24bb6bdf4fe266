import type { CatalogueSection } from './entry.js'

export const sourceDiagnostics = {
  'syntax-error': {
    number: 91001,
    severity: 'error',
    message: 'Syntax error: {cause}.',
    remedy: '{help}',
  },
  'directive-misplaced': {
    number: 91002,
    severity: 'error',
    message: "The directive '{directive}' has no effect here.",
    remedy: 'Move it to the start of {place}.',
  },
  'directive-misspelt': {
    number: 91003,
    severity: 'error',
    message: '{found} is not a directive.',
    remedy: "Write '{directive}', in plain quotes.",
  },
  'directive-conflict': {
    number: 91004,
    severity: 'error',
    message: "This function has both 'use operator overloading' and 'use native operators'.",
    remedy: 'Remove one of them.',
  },
  'option-unknown': {
    number: 91005,
    severity: 'error',
    message: 'Unknown option {option}.',
    remedy: 'The options are {valid}.',
  },
  'option-invalid': {
    number: 91006,
    severity: 'error',
    message: 'Invalid value {value} for {option}.',
    remedy: 'Use {valid}.',
  },
  'nesting-too-deep': {
    number: 91007,
    severity: 'error',
    message:
      'The code is nested too deeply. The limit is {brackets} levels of brackets, or {others} of other nesting.',
    remedy: 'Move inner parts into variables or functions.',
  },
  'chain-too-long': {
    number: 91008,
    severity: 'error',
    message:
      'The expression is too long. The limit is a chain of {links} operators, properties and calls.',
    remedy: 'Split it into several statements.',
  },
} as const satisfies CatalogueSection
