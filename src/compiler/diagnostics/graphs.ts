import type { CatalogueSection } from './entry.js'

/** Numbered from 92001. */
export const graphDiagnostics = {
  'graph-duplicate-key': {
    number: 92001,
    severity: 'error',
    message: '{key} already defined.',
    remedy: 'Rename or remove this node or the one on line {line}.',
  },
  'graph-unknown-key': {
    number: 92002,
    severity: 'error',
    message: '{key} not found.',
    remedy: '{suggestion}Define it, or correct the name.',
  },
  'graph-cycle': {
    number: 92003,
    severity: 'error',
    message: 'Dependency cycle: {path}.',
    remedy: 'Remove one of these dependencies.',
  },
  'graph-dependency-unlisted': {
    number: 92004,
    severity: 'error',
    message: '{key} destructures {dependency}, which is not in its list of dependencies.',
    remedy: 'Add it to the list, or remove the list to have it inferred.',
  },
  'graph-list-needed': {
    number: 92005,
    severity: 'error',
    message: 'The dependencies of {key} cannot be inferred from {cause}.',
    remedy: 'Destructure each one by name, or pass a list to define.',
  },
  'graph-dependency-later': {
    number: 92006,
    severity: 'error',
    message: '{dependency} not found: Fimbul needs it defined before {key}.',
    remedy: 'Move its definition up, or use createGraph, which takes nodes in any order.',
  },
  'graph-not-compiled': {
    number: 92007,
    severity: 'warning',
    message: 'This graph is not compiled, because {cause}.',
    remedy:
      'It gives the same results, more slowly. To compile it, define every node where the graph is created, with a literal key and list.',
  },
  'graph-key-not-shown': {
    number: 92008,
    severity: 'warning',
    message: '{key} not found among the nodes that this file defines.',
    remedy: '{suggestion}The call fails unless other code defines it first.',
  },
  'graph-dependency-undefined': {
    number: 92009,
    severity: 'warning',
    message:
      '{key} reads {dependency}, which is not in its list of dependencies, and is undefined.',
    remedy: 'Add it to the list.',
  },
} as const satisfies CatalogueSection
