import type { CatalogueSection } from './entry.js'

/** Numbered from 98001. The `pitfalls` option may make errors of them. */
export const pitfallDiagnostics = {
  'joined-as-text': {
    number: 98001,
    severity: 'warning',
    message: "This joins a '{type}' and a string as text, and does not add 100 and '5'.",
    remedy: "To add, convert the string to a '{type}'. To join, use a template or String().",
  },
  'compared-by-identity': {
    number: 98002,
    severity: 'warning',
    message: "'{operator}' asks whether these are one object, so equal values of '{type}' differ.",
    remedy:
      "Compare with the class's method, or turn on the 'equality' option. For identity, use Object.is.",
  },
  'rounded-as-float': {
    number: 98003,
    severity: 'warning',
    message:
      "This is computed with plain numbers, and is rounded before it meets the '{type}': 1 - 0.07 is 0.9299999999999999.",
    remedy: "Make a '{type}' of its first operand.",
  },
  'changed-in-place': {
    number: 98004,
    severity: 'warning',
    message:
      "'{operator}' changes the '{type}' that '{target}' holds, and other code has that object too.",
    remedy:
      "Start from a copy, or write the operator out with '='. If the change is meant, use a const that is not read-only.",
  },
  'rebound-in-shader': {
    number: 98005,
    severity: 'warning',
    message:
      "This gives the JavaScript variable '{name}' a new node, and writes nothing in the shader's loop or branch.",
    remedy: "Start '{name}' with toVar(), and use '+=' or {name}.assign(…).",
  },
  'truncated-in-shader': {
    number: 98006,
    severity: 'warning',
    message: "Beside the integer node '{type}', this number is converted to that node's type.",
    remedy: 'Convert the node first, as with toFloat().',
  },
  'preset-not-loaded': {
    number: 98007,
    severity: 'warning',
    message:
      "Nothing that this file loads gives '{type}' its operators, so it fails when it is imported alone.",
    remedy: "Add import '{specifier}' to each file that uses them.",
  },
  'copy-not-loaded': {
    number: 98008,
    severity: 'warning',
    message:
      "This '{type}' is from a second copy of its library, and nothing that this file loads calls {installer} from '{specifier}'.",
    remedy: 'Import the module that does.',
  },
  'float-fallback': {
    number: 98009,
    severity: 'warning',
    message:
      "This operand may be a plain number in place of a '{type}', as the sum of an empty list is. '{operator}' then rounds as a float.",
    remedy: "Start from a '{type}', as in sum(values, new {type}(0)).",
  },
} as const satisfies CatalogueSection
