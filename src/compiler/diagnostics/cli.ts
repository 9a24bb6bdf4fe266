import type { CatalogueSection } from './entry.js'

/** Numbered from 95001. */
export const cliDiagnostics = {
  'wrong-use': {
    number: 95001,
    severity: 'error',
    message: '{cause}.',
    remedy: "See '{command} --help'.",
  },
  'file-unreadable': {
    number: 95002,
    severity: 'error',
    message: 'Cannot read {file}: {cause}.',
    remedy: 'Check the path and its permissions.',
  },
  'file-encoding': {
    number: 95003,
    severity: 'error',
    message: 'Cannot read {file}: {cause}.',
    remedy: 'Save it as UTF-8.',
  },
  'config-invalid': {
    number: 95004,
    severity: 'error',
    message: 'Cannot use {file}: {cause}',
    remedy: 'Correct that file.',
  },
  'params-invalid': {
    number: 95005,
    severity: 'error',
    message: '{source} is not valid JSON: {cause}.',
    remedy: 'Put its keys and strings in double quotes, and in a shell quote the whole.',
  },
  'file-not-runnable': {
    number: 95006,
    severity: 'error',
    message: 'Cannot run {file}: it is not a JavaScript or TypeScript file.',
    remedy: 'Name the module that exports the graph.',
  },
  'graph-absent': {
    number: 95007,
    severity: 'error',
    message: '{file} {verb} no graph.',
    remedy: 'Name a file that {verb} one, made with createGraph or createAsyncGraph.',
  },
  'graph-choice': {
    number: 95008,
    severity: 'error',
    message: '{file} has {problem}.',
    remedy: 'Choose with {flag}: {names}.',
  },
  'graph-empty': {
    number: 95009,
    severity: 'error',
    message: 'The graph {name} has no nodes.',
    remedy: 'Define one, or choose another graph with --export.',
  },
  'target-unknown': {
    number: 95010,
    severity: 'error',
    message: '{key} not found.',
    remedy: "{suggestion}'formula graph' lists the nodes.",
  },
  'graph-not-drawn': {
    number: 95011,
    severity: 'error',
    message: '{cause}',
    remedy: 'The other formats have no limit.',
  },
  'run-failed': {
    number: 95012,
    severity: 'error',
    message: '{what} failed: {cause}',
    remedy: 'Correct the code or its input.',
  },
  'run-stalled': {
    number: 95013,
    severity: 'error',
    message: '{what} never finished, and nothing is left to wait for.',
    remedy: 'Make sure that every promise settles.',
  },
  'result-not-json': {
    number: 95014,
    severity: 'error',
    message: 'The result cannot be written as JSON: {cause}.',
    remedy: 'Leave out --json.',
  },
  'set-invalid': {
    number: 95015,
    severity: 'error',
    message: '--set {text} has no value.',
    remedy: 'Write it as KEY=JSON.',
  },
  'solution-absent': {
    number: 95019,
    severity: 'error',
    message: '{cause}',
    remedy: 'The flags for this are --between, --tolerance and --explain.',
  },
  'page-unwritable': {
    number: 95020,
    severity: 'error',
    message: 'The page {file} cannot be written: {cause}.',
    remedy: 'Give --html a file in a folder that exists, and that you may write to.',
  },
  'param-unread': {
    number: 95016,
    severity: 'warning',
    message: 'No node reads the parameter {name}.',
    remedy: '{suggestion}Correct it, or leave it out.',
  },
  'param-missing': {
    number: 95017,
    severity: 'warning',
    message: 'The parameter {name} is missing, and {key} reads it.',
    remedy: 'Pass it, or give it a default value in the node.',
  },
  'include-not-shown': {
    number: 95018,
    severity: 'warning',
    message: 'The nodes of this graph are not shown, because {cause}.',
    remedy: 'To draw all of them, pass the graph to a function of unplugin-formula/inspect.',
  },
} as const satisfies CatalogueSection
