import type { CatalogueSection } from './entry.js'

/** Numbered from 94001. */
export const hostDiagnostics = {
  'directive-in-markup': {
    number: 94001,
    severity: 'warning',
    message: "A directive has no effect in a component's markup, where operators are native.",
    remedy: "Put the directive and the formula in the component's own script block.",
  },
  'directive-alone': {
    number: 94002,
    severity: 'warning',
    message: 'This directive has no effect: it covers its own script block, which holds no code.',
    remedy: 'Move it to the script block that holds the formulas.',
  },
  'script-language': {
    number: 94003,
    severity: 'error',
    message: 'A script block in the language {language} cannot be compiled.',
    remedy: 'Write the block in JavaScript or TypeScript, or remove the directive.',
  },
  'jest-transformer': {
    number: 94004,
    severity: 'error',
    message: 'Cannot use {transformer} as a Jest transformer: {cause}.',
    remedy: "Install it, or set the option 'transformer' to another name or to [name, options].",
  },
  'file-not-included': {
    number: 94006,
    severity: 'warning',
    message: "This file is marked, but is not compiled: the option 'include' does not match it.",
    remedy:
      "Add it to 'include', whose relative globs start at {base}. To leave it native, name it in 'exclude'.",
  },
  'file-in-dependency': {
    number: 94007,
    severity: 'warning',
    message:
      "This file is marked, but is not compiled: the option 'exclude' is node_modules by default.",
    remedy:
      "Set 'exclude: []', or use a compiled build of the package. To leave it native, name it in 'exclude'.",
  },
  'file-kind': {
    number: 94008,
    severity: 'warning',
    message: 'This file is marked, but is not compiled: the plugin cannot read {kind} files here.',
    remedy:
      "Move the formulas to a JavaScript or TypeScript file. If it is JavaScript by another name, add its extension to 'include'. To leave it native, name it in 'exclude'.",
  },
  'package-external': {
    number: 94009,
    severity: 'warning',
    message:
      'This file is marked, but is not compiled: Vite leaves the package {name} external on the server, where Node loads it as it is.',
    remedy:
      "Add {name} to 'ssr.noExternal' and set the plugin's 'exclude: []', or use a compiled build of the package. To leave it native, name it in 'exclude'.",
  },
  'after-react-compiler': {
    number: 94010,
    severity: 'warning',
    message:
      'React Compiler has already rewritten this file. It moves code out of the reach of a directive, and takes operators for native ones.',
    remedy: "Run unplugin-formula first: list it ahead, and leave 'enforce' at 'pre'.",
  },
  'declarations-untrue': {
    number: 94011,
    severity: 'warning',
    message:
      '{tool} writes declarations with plain TypeScript, so those of marked files will be wrong: results are number or any, and classes lose their operators.',
    remedy:
      "Run the build as 'formula dts <command>', or let 'npx unplugin-formula init' set that up.",
  },
  'metro-transformer': {
    number: 94012,
    severity: 'error',
    message: 'Cannot find the Babel transformer {transformer} from {root}.',
    remedy: "Set 'transformer.babelTransformerPath' in the config that withFormula is given.",
  },
} as const satisfies CatalogueSection
