#!/usr/bin/env node
import { createRequire } from 'node:module'
import { Command, Option } from 'commander'
import { execute } from './exit.js'

const { version, description } = createRequire(import.meta.url)('../package.json')
const formula = new Command('formula').description(description).version(version, '-v, --version')

formula
  .command('init')
  .description('set up the project in this folder: its bundler, types, linter and tests')
  .option('-y, --yes', 'make the changes without asking')
  .option('--dry-run', 'show the changes, and write nothing')
  .action(async (flags) => (await import('./init/command.js')).init(flags))

for (const [name, summary] of [
  ['check', 'type-check a project, with its operators'],
  ['build', 'type-check a project, and emit what its tsconfig.json asks for'],
] as const) {
  formula
    .command(name)
    .description(summary)
    .option('-p, --project <path>', 'a tsconfig file or its folder (default: the nearest)')
    .option('-w, --watch', 'run again when a file changes')
    .addOption(
      new Option(
        '--reporter <name>',
        'how to print (default: pretty on a terminal, else plain)',
      ).choices(['plain', 'pretty', 'json', 'github']),
    )
    .option('--no-references', 'neither check nor build the projects that it refers to')
    .option('--no-cache', 'neither read nor write the results of earlier runs')
    .option('--verbose', 'say which projects are checked, and which are unchanged')
    .action(async (flags) =>
      (await import('./project/command.js')).checkProject(flags, name === 'build'),
    )
}

for (const [name, summary] of [
  ['adopt', "turn a preset's method calls into operators"],
  ['eject', 'turn operators into plain calls, and remove the directives'],
] as const) {
  formula
    .command(name)
    .description(summary)
    .argument('[files...]', 'files or folders (default: the whole project)')
    .option('-y, --yes', 'make the changes without asking')
    .option('--dry-run', 'show the changes, and write nothing')
    .action(async (files, flags) =>
      name === 'adopt'
        ? (await import('./rewrite/adopt.js')).adopt(files, flags)
        : (await import('./rewrite/eject.js')).eject(files, flags),
    )
}

// Only there, since `formula check --version` must keep working.
const passesFlagsOn = /^(?:with|dts)$/.test(process.argv[2] ?? '')
formula
  .enablePositionalOptions(passesFlagsOn)
  .command('dts')
  .alias('with')
  .description("run a tool that drives TypeScript, such as tsdown or Nest's CLI, with operators")
  .argument('<command>', 'the build tool')
  .argument('[arguments...]', 'passed on to it')
  .passThroughOptions(passesFlagsOn)
  .action(async (command, args) => (await import('./dts/command.js')).dts(command, args))

formula
  .command('lsp')
  .description("run TypeScript 7's language server, with operators, on standard input and output")
  .option('--stdio', 'accepted, since editors pass it')
  .option('--clientProcessId <pid>', "the editor's process; the server ends when that does")
  .action(async (flags) => (await import('./project/lsp.js')).lsp(flags))

const show = formula
  .command('show')
  .description('print the compiled code of a file')
  .argument('<file>', 'a JavaScript, TypeScript, Vue or Svelte file')
  .action(async (file, flags) => (await import('./show.js')).show(file, flags))

formula
  .command('graph')
  .description("show a file's graphs without running it")
  .argument('<file>', 'a JavaScript, TypeScript, Vue or Svelte file')
  .addOption(
    new Option('-f, --format <format>', 'what to print')
      .choices(['table', 'json', 'mermaid', 'dot', 'svg'])
      .default('table'),
  )
  .option('--name <name>', 'show only the graph in this variable')
  .action(async (file, flags) => (await import('./graph/command.js')).graph(file, flags))

const run = formula
  .command('run')
  .description('run the graph that a file exports')
  .argument('<file>', 'a JavaScript or TypeScript file')
  .argument('[keys...]', 'the nodes to run (default: "default", else those that nothing needs)')
  .option('--params <json>', "the graph's parameters (default: {})")
  .option('--params-file <path>', 'a JSON file of parameters, under those of --params')
  .option(
    '--set <key=json>',
    'a value that stands in for a node; may be repeated',
    (text: string, earlier: string[] = []) => [...earlier, text],
  )
  .option('--keep-going', 'after a failure, run all that does not depend on it')
  .option('--export <name>', 'the export to run, where there are several graphs')
  .option('--trace', "print each node's time and value, and the critical path, to standard error")
  .option('--explain', 'print how the result came about, as a tree of nodes and their values')
  .option('--html <path>', 'write that tree as a page that folds and can be searched')
  .option('--solve <param>', 'print the number for this parameter at which the node gives --target')
  .option('--target <number>', 'the value that --solve aims for')
  .option('--between <low,high>', 'the range that --solve searches')
  .option('--tolerance <number>', 'by how much --solve may miss the target (default: 0)')
  .option('--json', 'print the result as JSON')
  .action(async (file, keys, flags) => (await import('./run/command.js')).run(file, keys, flags))

for (const command of [show, run]) addCompilerFlags(command)
await execute(formula)

function addCompilerFlags(command: Command): void {
  command
    .helpOption('-h, --help')
    .optionsGroup('Compiler options, over those of formula.config.json and tsconfig.json:')
    .addOption(
      new Option('--equality <mode>', 'which equality operators dispatch').choices([
        'off',
        'loose',
        'strict',
        'both',
      ]),
    )
    .option('--strict', 'throw where an object with no overload reaches arithmetic')
    .addOption(
      // A flag of its own, since a value for --strict would swallow the file after it.
      new Option('--strict-always', 'also where the object has a conversion of its own').implies({
        strict: 'always',
      }),
    )
    .option('--no-strict', 'never throw at a native operator')
    .addOption(
      new Option('--optimize <goal>', 'what the compiled operators favour').choices([
        'speed',
        'size',
        'types',
      ]),
    )
    .option('--templates', "let a component's directive cover its template")
    .option('--no-templates', 'never throw at a native operator')
    .option('--symbols-namespace <prefix>', "a prefix for operator keys, as in Symbol.for('oo/+')")
}
