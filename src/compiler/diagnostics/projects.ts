import type { CatalogueSection } from './entry.js'

/** Numbered from 96001. */
export const projectDiagnostics = {
  'project-not-found': {
    number: 96001,
    severity: 'error',
    message: 'Cannot find a tsconfig.json {where}.',
    remedy: "Create one with 'npx tsc --init', or name one with --project.",
  },
  'project-invalid': {
    number: 96002,
    severity: 'error',
    message: '{place}: {cause}',
    remedy: 'Correct that file.',
  },
  'project-cycle': {
    number: 96003,
    severity: 'error',
    message: 'Project references form a cycle: {path}.',
    remedy: 'Remove one of these references.',
  },
  'typescript-not-found': {
    number: 96004,
    severity: 'error',
    message: 'TypeScript is not installed for {folder}.',
    remedy: "Run 'npm install -D typescript' there.",
  },
  'typescript-unsupported': {
    number: 96005,
    severity: 'error',
    message: 'TypeScript {version} lacks the API that this command needs.',
    remedy:
      "Run 'npm install -D typescript@latest' for 7.1 or later, or install 5 or 6. 'npx unplugin-formula init' chooses one that your tools can use.",
  },
  'typescript-broken': {
    number: 96006,
    severity: 'error',
    message: 'TypeScript {version} does not start: {cause}',
    remedy: 'Install it again, with its optional dependencies.',
  },
  'output-is-source': {
    number: 96007,
    severity: 'error',
    message: "Cannot write '{file}', because it is a source file.",
    remedy: 'Set "outDir" to a folder that holds no sources.',
  },
  'output-unwritable': {
    number: 96008,
    severity: 'error',
    message: "Cannot write '{file}': {cause}.",
    remedy: 'Make that place writable, or set another "outDir".',
  },
  'server-needs-native': {
    number: 96009,
    severity: 'error',
    message: 'TypeScript {version} has no language server to stand in front of.',
    remedy: 'Use the editor plugin, unplugin-formula/typescript-plugin, or install TypeScript 7.1.',
  },
  'server-stopped': {
    number: 96010,
    severity: 'error',
    message: "TypeScript's language server stopped ({cause}).",
    remedy: 'Restart the language server in your editor.',
  },
  'types-unavailable': {
    number: 96011,
    severity: 'error',
    message: "optimize: 'types' needs the project's types. {cause}",
    remedy: "{cure} Or set optimize to 'speed', which needs none.",
  },
  'types-unused': {
    number: 96012,
    severity: 'warning',
    message:
      'Another plugin changed {file} first, so its types do not apply, and its operators are dispatched at run time.',
    remedy: "Let unplugin-formula run first: list it first, and leave enforce at 'pre'.",
  },
  'preset-dropped': {
    number: 96013,
    severity: 'error',
    message:
      "{file} dispatches at run time, and the typed build has dropped the {preset} preset's import, since the tsconfig does not list this file.",
    remedy: "Import 'unplugin-formula/presets/{preset}' in this file, or add it to the tsconfig.",
  },
  'tool-changed': {
    number: 96014,
    severity: 'warning',
    message: 'This version of {tool} does not work as unplugin-formula expects, so {effect}.',
    remedy: 'Update unplugin-formula, or go back to the version of that tool which you had.',
  },
  'chain-overflow': {
    number: 96015,
    severity: 'error',
    message: 'TypeScript ran out of stack on this chain of {length} calls, so nothing was checked.',
    remedy:
      'Write graphs of at most {limit} nodes and join them with include, or declare the results, as in createGraph<Params, Results>(), and make each define a statement.',
  },
} as const satisfies CatalogueSection
