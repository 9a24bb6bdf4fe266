import type { CatalogueSection } from './entry.js'

/** Numbered from 93001. */
export const typeDiagnostics = {
  'directive-missing': {
    number: 93001,
    severity: 'error',
    message: "An operand overloads '{operator}', but operators are native here.",
    remedy: "Add '{directive}' at the start of the file or function.",
  },
  'formula-too-deep': {
    number: 93002,
    severity: 'error',
    message: 'Overloads are typed through at most {limit} nested operators.',
    remedy: 'Keep a part of the formula in a variable.',
  },
  'transformer-misconfigured': {
    number: 93003,
    severity: 'error',
    message: 'The transformer of unplugin-formula was not given a whole program.',
    remedy: 'Add "transformProgram": true to its entry in tsconfig.json.',
  },
  'key-missing': {
    number: 93004,
    severity: 'error',
    message: "'{type}' has operators but no '{key}', so the result would come from its string.",
    remedy: "Overload '{key}', or convert the operand first.",
  },
  'object-as-condition': {
    number: 93005,
    severity: 'error',
    message:
      "This '{operator}' gives an object of type '{type}', which is always true as a condition.",
    remedy:
      "Combine such conditions with '&' and '|'. To branch, get a boolean from the object, or use its library's own conditional.",
  },
  'object-as-boolean': {
    number: 93006,
    severity: 'error',
    message:
      "'{operator}' always gives a boolean, so the '{type}' that its method returns is lost.",
    remedy:
      "Call the library's own function for this comparison, or have the method return a boolean.",
  },
  'object-not-overloaded': {
    number: 93007,
    severity: 'error',
    message: "'{type}' does not overload '{operator}', so the strict check throws here.",
    remedy: "Overload '{key}', or convert the operand first.",
  },
  'absence-overloaded': {
    number: 93008,
    severity: 'error',
    message:
      "Where the operand is present, its '{operator}' gives a '{type}', so this is always true.",
    remedy: "Compare with 'null' or 'undefined' instead.",
  },
  'reflected-key-missing': {
    number: 93009,
    severity: 'error',
    message: "'{type}' has no '{key}' method, which serves where it is the right operand.",
    remedy: "Overload '{key}' too: it takes the left operand.",
  },
  'preset-missing': {
    number: 93010,
    severity: 'error',
    message: "'{type}' gets its operators from a preset.",
    remedy: "Add import '{specifier}'.",
  },
  'second-copy': {
    number: 93011,
    severity: 'error',
    message: "This '{type}' is from a second copy of its library, which has no operators.",
    remedy:
      "Keep one copy. Or call {installer} from '{specifier}' on this one, and extend its type as the presets page shows.",
  },
  'copy-not-overloaded': {
    number: 93012,
    severity: 'error',
    message: "This '{type}' is from a second copy of its library, which has no operators yet.",
    remedy: "Call {installer} from '{specifier}' on its class.",
  },
  'parameter-too-wide': {
    number: 93013,
    severity: 'error',
    message:
      "The type parameter '{type}' may be {members}, and the check cannot tell that each takes this operand.",
    remedy: "Narrow the operand with a test such as instanceof, or constrain '{type}' further.",
  },
} as const satisfies CatalogueSection
