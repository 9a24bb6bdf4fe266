import type { CatalogueSection } from './entry.js'

/** Numbered from 97001. */
export const setupDiagnostics = {
  'init-no-terminal': {
    number: 97001,
    severity: 'error',
    message: 'Nothing was written, because there is no terminal to ask on.',
    remedy: "Run 'formula {command} --yes' to make these changes.",
  },
  'init-manifest': {
    number: 97002,
    severity: 'error',
    message: 'Cannot use package.json: {cause}.',
    remedy: "Correct that file, and run 'formula init' again.",
  },
  'init-unwritable': {
    number: 97003,
    severity: 'error',
    message: 'Cannot write {file}: {cause}. Every file is as it was.',
    remedy: "Put that right, and run 'formula {command}' again.",
  },
  'init-by-hand': {
    number: 97004,
    severity: 'error',
    message: 'Cannot edit {file} safely: {cause}.',
    remedy: 'Add the lines below by hand.',
  },
  'init-script': {
    number: 97005,
    severity: 'error',
    message:
      "The script '{script}' runs '{command}', which leaves operators native. It was not changed, because {cause}.",
    remedy:
      "Run 'formula check' or 'formula build' in its place, with any compiler flags in a tsconfig.",
  },
  'init-unsupported': {
    number: 97006,
    severity: 'error',
    message: "There is no recipe for the command '{tool}', so its operators stay native.",
    remedy:
      "Give it the plugin of the bundler that it runs on, or keep formulas in a library built with 'formula build'.",
  },
  'init-angular': {
    number: 97007,
    severity: 'error',
    message: "Angular's CLI compiles TypeScript itself and takes no plugin, so it has no set-up.",
    remedy:
      "Keep formulas in a package of their own: run 'formula init' there, build it with 'formula build', and import its functions.",
  },
  'init-runner': {
    number: 97008,
    severity: 'error',
    message: "'{command}' would run marked files with native operators.",
    remedy: 'Use this in its place: {instead}',
  },
  'init-declarations': {
    number: 97009,
    severity: 'error',
    message: '{tool} would declare wrong types for formulas, and no script runs it directly.',
    remedy: "Run it as 'formula dts {program} …'.",
  },
  'init-unchecked': {
    number: 97010,
    severity: 'error',
    message: "'{tool}' no longer checks types, and no script runs it directly.",
    remedy: "Run 'formula check' before it.",
  },
  'init-options-computed': {
    number: 97011,
    severity: 'error',
    message: "The plugin's options in {file} are computed, so no option was moved.",
    remedy: 'Write them in formula.config.json, and remove them there and from each tsconfig.',
  },
  'init-options-differ': {
    number: 97012,
    severity: 'warning',
    message:
      "The option '{option}' is {kept} in {first} and {other} in {second}. formula.config.json gets {kept}.",
    remedy: 'Change it there if the other was meant.',
  },
  'init-other-checker': {
    number: 97013,
    severity: 'warning',
    message: '{tool} checks with plain TypeScript, and will report false errors for formulas.',
    remedy: "Turn its check off, and run 'formula check' in its place.",
  },
  'init-typed-lint': {
    number: 97014,
    severity: 'warning',
    message: 'With {tool}, lint rules that use types see native operators.',
    remedy: "For those rules, use ESLint with a flat config and 'unplugin-formula/eslint'.",
  },
  'dts-needs-classic': {
    number: 97015,
    severity: 'error',
    message: "'formula dts' works through the API of TypeScript 5 and 6, and found {version}.",
    remedy: "Install typescript@6, or write the declarations with 'formula build'.",
  },
  'dts-cannot-run': {
    number: 97016,
    severity: 'error',
    message: "Cannot run '{command}': {cause}.",
    remedy: "Call 'formula dts' from a script of package.json or through npx, with a build tool.",
  },
  'dts-unused': {
    number: 97017,
    severity: 'warning',
    message:
      "'{command}' made no TypeScript program, so any declarations that it wrote know no operators.",
    remedy:
      "Let it use TypeScript's compiler API, without tsgo, oxc or its build mode. If it writes no declarations, drop 'formula dts'.",
  },
  'init-loader-declarations': {
    number: 97018,
    severity: 'warning',
    message: 'The declarations that ts-loader writes have wrong types for formulas.',
    remedy: "Write them with 'formula build' and emitDeclarationOnly, after webpack has run.",
  },
  'init-elsewhere': {
    number: 97019,
    severity: 'error',
    message: "The script '{script}' runs '{command}' in {folder}, where operators stay native.",
    remedy: "Run 'formula init' there too, or add the plugin to that tool's config.",
  },
  'init-old-typescript': {
    number: 97020,
    severity: 'error',
    message:
      'Operators are typed from TypeScript 5.0 on, and this project has {version}. Nothing was changed.',
    remedy: "Move to TypeScript 5 or later, and run 'formula init' again.",
  },
  'adopt-not-installed': {
    number: 97021,
    severity: 'error',
    message: 'The presets were not found from this project, so no call was looked at.',
    remedy: "Run 'npx unplugin-formula init' here, and install the dependencies.",
  },
} as const satisfies CatalogueSection
