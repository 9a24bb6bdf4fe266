import { readdirSync, readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { basename, join } from 'node:path'
import { asFiles, toolsOf } from '../node/support.js'
import { installPacked, packedProject } from '../support/pack.js'
import { ROOT } from '../support/run.js'

const FIXTURES = join(ROOT, 'test/eslint/fixtures')
export const fixtures = Object.fromEntries(
  readdirSync(FIXTURES).map((name) => [name, readFileSync(join(FIXTURES, name), 'utf8')]),
)

export const tools = () => toolsOf('eslint')
/** Loads a tool or the packed package, as a project's config would. */
export const load = (name) => createRequire(join(installPacked(tools()), 'config.js'))(name)

export const compilerOptions = { strict: true, module: 'nodenext', lib: ['es2022'], types: [] }

export const lintProject = (files) =>
  packedProject(
    asFiles({
      'package.json': { type: 'module' },
      'tsconfig.json': { compilerOptions },
      'formula.config.json': { equality: 'loose' },
      'vec.ts': fixtures['vec.ts'],
      ...files,
    }),
    tools(),
  )

export const ours = () => load('unplugin-formula/eslint').configs.recommended

/** The strictest presets, with types. */
export function presets(folder, parserOptions = { projectService: true }) {
  const { configs } = load('typescript-eslint')
  const common = { tsconfigRootDir: folder, disallowAutomaticSingleRunInference: true }
  return [
    load('@eslint/js').configs.recommended,
    ...configs.strictTypeChecked,
    ...configs.stylisticTypeChecked,
    { languageOptions: { parserOptions: { ...common, ...parserOptions } } },
  ]
}

export function linter(cwd, overrideConfig, { eslint = 'eslint', ...options } = {}) {
  return new (load(eslint).ESLint)({ cwd, overrideConfig, overrideConfigFile: true, ...options })
}

/** `file:line:column rule` for each finding. */
export const places = (results) =>
  results.flatMap(({ filePath, messages }) =>
    messages.map(
      ({ line, column, ruleId, message }) =>
        `${basename(filePath)}:${line}:${column} ${ruleId?.replace('@typescript-eslint/', '') ?? message}`,
    ),
  )
