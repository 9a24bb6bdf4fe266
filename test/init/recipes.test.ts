import { describe, expect, test } from 'vitest'
import { init } from './support.js'

const NAME = 'unplugin-formula/typescript-plugin'
const tsconfig = (compilerOptions = {}) => ({ 'tsconfig.json': { compilerOptions } })
const manifest = (scripts, devDependencies = {}, rest = {}) => ({
  'package.json': { scripts, devDependencies, ...rest },
})

describe('scripts', () => {
  test.each([
    ['tsc', 'formula build'],
    ['tsc --noEmit --pretty false', 'formula check'],
    ['tsc -b -w --preserveWatchOutput', 'formula build --watch'],
    ['tsc -p ./tsconfig.json --skipLibCheck', 'formula build'],
    ['tsc --build "my app" .', 'formula check -p "my app" && formula build'],
    ['rm -r x&&CI=1 npx tsc --noEmit 2>&1 | tee a', 'rm -r x&&CI=1 formula check 2>&1 | tee a'],
    ['cross-env A="b c" pnpm exec tsc', 'cross-env A="b c" pnpm exec formula build'],
    ['concurrently "tsc -w" \'echo\'', 'concurrently "formula build --watch" \'echo\''],
    ['vue-tsc --build --force', 'formula build'],
    ['tsc -b -v --noemit', 'formula check'],
    ['cd "my app" && yarn tsc; tsc', 'cd "my app" && formula check; formula check'],
    ['(cd "my app" && tsc) && tsc', '(cd "my app" && formula check) && formula build'],
    ['cd "my app" && tsc -p ../tsconfig.json', 'cd "my app" && formula build -p ../tsconfig.json'],
    ['pnpm -C "my app" exec tsc', 'pnpm -C "my app" exec formula check'],
    ['pnpm -r exec tsc', 'pnpm -r exec formula build --no-references'],
    ['cd $APP && tsc --noEmit', 'cd $APP && formula check --no-references'],
    ['dotenv -e .env tsc', 'dotenv -e .env -- formula build'],
    ['node node_modules/typescript/bin/tsc', 'formula build'],
    ['./node_modules/.bin/tsc -w', 'formula build --watch'],
    ['tsc-watch', 'formula build --watch'],
    ['nest start --watch', 'formula with nest start --watch'],
    ['svelte-check --tsconfig ./jsconfig.json', 'formula check -p jsconfig.json'],
    ['tsx watch src/a.ts', 'tsx watch --import unplugin-formula/register src/a.ts'],
    ['tsup a.ts --dts', 'formula dts tsup a.ts --dts'],
    ['node --test', 'node --import unplugin-formula/register --test'],
    ['node .', 'node --import unplugin-formula/register .'],
    ...[
      'echo "tsc && tsc" tsc',
      'tsc-alias',
      'tsc -b --clean',
      'tspc',
      'node dist/a.js',
      'npm run tsc',
      'turbo run tsc',
      'tsc -v',
      'nodemon -x ts-node a.ts',
    ].map((same) => [same, same]),
  ])('%s', (before, after) => {
    const { json, open } = init({
      ...manifest({ it: before }),
      ...tsconfig({ skipLibCheck: true }),
      'my app/tsconfig.json': { compilerOptions: { noEmit: true } },
    })
    expect([json().scripts.it, open]).toEqual([after, []])
  })

  test('compiler flags become a config', () => {
    const scripts = { 'build:types': 'tsc --emitDeclarationOnly --declaration --outDir types' }
    const { json } = init({ ...manifest(scripts), ...tsconfig() })
    expect(json().scripts).toEqual({ 'build:types': 'formula build -p tsconfig.build-types.json' })
    expect(json('tsconfig.build-types.json')).toEqual({
      extends: './tsconfig.json',
      compilerOptions: { emitDeclarationOnly: true, declaration: true, outDir: 'types' },
    })
  })

  test.each([
    ['--noEmit false', { noEmit: true }, { noEmit: false }],
    ['--noImplicitAny false', { strict: true }, { noImplicitAny: false }],
    ['--outDir dist', { outDir: 'dist' }, { outDir: 'dist' }],
    ['--outDir base/dist', { outDir: 'dist' }, undefined],
    ['--lib dom,es2020', {}, { lib: ['dom', 'es2020'] }],
  ])('tsc %s over a base in another folder with %j', (flags, compilerOptions, expected) => {
    const { json, files } = init({
      ...manifest({ it: `tsc ${flags}` }),
      'base/tsconfig.json': { compilerOptions },
      'tsconfig.json': { extends: './base/tsconfig.json' },
    })
    expect(json().scripts.it).toMatch(/^formula build/)
    expect(files['tsconfig.it.json'] && json('tsconfig.it.json').compilerOptions).toEqual(expected)
  })

  test('without --build, the projects that it refers to are not built', () => {
    const { json } = init({
      ...manifest({ one: 'tsc', all: 'tsc -b' }),
      'tsconfig.json': { compilerOptions: { noEmit: true }, references: [{ path: 'node.json' }] },
      'node.json': { compilerOptions: { composite: true } },
    })
    expect(json().scripts).toEqual({ one: 'formula check --no-references', all: 'formula build' })
  })

  test('a script is not taken for the program, nor changed under one that gives it flags', () => {
    const scripts = { tsc: 'tsc', check: 'yarn tsc --noEmit' }
    const { json, open } = init({ ...manifest(scripts), ...tsconfig() })
    expect([json().scripts, open]).toEqual([scripts, ['init-script']])
  })

  test('what runs when the package is installed gets no loader', () => {
    const scripts = { postinstall: 'node a.js && npm run b', b: 'node b.js' }
    expect(init(manifest(scripts)).json().scripts).toEqual(scripts)
  })

  test('Vite gets its config where it looks for one', () => {
    const { files } = init(manifest({ a: 'vite build --mode x app', b: 'cd docs && vite' }))
    expect(
      Object.keys(files)
        .filter((name) => name.includes('vite'))
        .sort(),
    ).toEqual(['app/vite.config.mjs', 'docs/vite.config.mjs'])
  })

  test.each([
    ['tsc a.ts', 'init-script'],
    ['tsc --outDir $OUT', 'init-script'],
    ['tsc --traceResolution', 'init-script'],
    ['tsc-watch --onSuccess "node a.js"', 'init-script'],
    ['npx -p typescript@4 tsc', 'init-script'],
    ['onchange src -- tsc', 'init-script'],
    ['yarn workspace a tsc', 'init-script'],
    ['pnpm -r exec tsc --outDir a', 'init-script'],
    ['cd ../other && vite build', 'init-elsewhere'],
    ['nest build -b swc', 'init-unsupported'],
    ['svelte-check --fail-on-warnings', 'init-script'],
    ['ts-node --swc a.ts', 'init-runner'],
    ['bun test', 'init-runner'],
    ['esbuild a.ts --bundle', 'init-unsupported'],
    ['rollup a.js', 'init-by-hand'],
  ])('%s is left to the user', (it, code) => {
    const { json, open } = init({ ...manifest({ it }), ...tsconfig() })
    expect([json().scripts.it, open]).toEqual([it, [code]])
  })
})

test.each([
  ['~7.0.2', undefined, {}, '~7.1.2'],
  ['^7.0.2', '7.1.2', {}, '^7.0.2'],
  ['^7.1.2', '7.1.2', { 'typescript-eslint': '^8' }, '~6.0.3'],
  ['latest', '7.1.2', { vue: '^3' }, '~6.0.3'],
  ['^5', '5.9.3', {}, '^5'],
  ['~5.4.0', '5.4.5', {}, '~5.4.0'],
  [undefined, undefined, {}, '~7.1.2'],
])('TypeScript %s, installed as %s, beside %j, becomes %s', (typescript, version, rest, range) => {
  const { json } = init({
    ...manifest({}, { typescript, ...rest }),
    ...tsconfig(),
    'node_modules/typescript/package.json': { version },
  })
  expect(json().devDependencies.typescript).toBe(range)
})

test('the editor plugin goes in the configs that hold sources, and keeps inherited plugins', () => {
  const references = ['./tsconfig.node.json', './app', './.nuxt'].map((path) => ({ path }))
  const given = {
    'tsconfig.json': { files: [], references },
    'tsconfig.node.json': { include: ['vite.config.ts'] },
    '.nuxt/tsconfig.json': {},
    'base.json': { compilerOptions: { plugins: [{ name: 'other' }] } },
  }
  const { json } = init({ ...given, 'app/tsconfig.json': { extends: '../base' } })
  for (const [name, content] of Object.entries(given)) expect(json(name)).toEqual(content)
  expect(json('app/tsconfig.json').compilerOptions.plugins).toEqual([
    { name: NAME },
    { name: 'other' },
  ])
})

describe('options', () => {
  const vite = (options) =>
    `import plugin from 'unplugin-formula/vite'\nexport default { plugins: [plugin(${options})] }\n`
  const twice = (inVite, inTypes, more = {}) =>
    init({
      'vite.config.ts': vite(inVite),
      ...tsconfig({ plugins: [{ name: NAME, ...inTypes }] }),
      ...more,
    })

  test('two copies become one', () => {
    const options = { equality: 'loose', strict: false, pitfalls: 'off' }
    const globs = "include: [/* From Vite's root. */ 'src/**']"
    const { files, json, said } = twice(
      `{ ${globs}, equality: 'loose', strict: false, pitfalls: 'off' }`,
      options,
    )
    expect(json('formula.config.json')).toEqual({ ...options, optimize: 'types' })
    expect(files['vite.config.ts']).toBe(vite(`{ ${globs} }`))
    expect(json('tsconfig.json').compilerOptions.plugins).toEqual([{ name: NAME }])
    expect(said).not.toContain('init-options-differ')
  })

  test.each([
    ["{ equality: 'both' }", 'both'],
    ['', 'off'],
  ])('where they differ, what runs wins: plugin(%s)', (inVite, equality) => {
    const { json, said } = twice(inVite, { equality: 'loose' })
    expect(json('formula.config.json')).toEqual({
      equality,
      strict: 'always',
      optimize: 'types',
    })
    expect(json('tsconfig.json').compilerOptions.plugins).toEqual([{ name: NAME }])
    expect(said).toContain(`'${equality}' in vite.config.ts and 'loose' in tsconfig.json`)
  })

  test('a tsconfig alone gives them, also beside the dependency of the same name', () => {
    const { json } = init({
      ...manifest({}, { 'unplugin-formula': '^0.1.0' }),
      ...tsconfig({ plugins: [{ name: NAME, symbolsNamespace: 'oo' }] }),
    })
    expect(json('formula.config.json')).toEqual({
      symbolsNamespace: 'oo',
      strict: 'always',
    })
  })

  test('typed builds are for a tsconfig and a host that has them, and replace no choice', () => {
    const optimizeOf = ({ json }) => json('formula.config.json').optimize
    expect(optimizeOf(twice('', {}))).toBe('types')
    expect(optimizeOf(init({ ...manifest({ build: 'tsc' }), ...tsconfig({}) }))).toBe('types')
    expect(optimizeOf(twice("{ optimize: 'size' }", {}))).toBe('size')
    expect(optimizeOf(twice('settings', {}))).toBeUndefined()
    expect(optimizeOf(init({ 'vite.config.ts': vite('') }))).toBeUndefined()
    expect(
      optimizeOf(init({ ...manifest({ start: 'tsx a.ts' }), ...tsconfig({}) })),
    ).toBeUndefined()
  })

  test("what is one tool's own stays with it", () => {
    const jest = (options) => ({ transform: { '.': ['unplugin-formula/jest', options] } })
    const { files, json } = twice(
      "{ strict: true, exclude: /old/, enforce: 'post' }",
      {},
      {
        'jest.config.json': jest({ transformer: 'x', strict: true }),
      },
    )
    expect(json('formula.config.json')).toEqual({
      strict: true,
      optimize: 'types',
    })
    expect(files['vite.config.ts']).toBe(vite("{ exclude: /old/, enforce: 'post' }"))
    expect(json('jest.config.json')).toEqual(jest({ transformer: 'x' }))
  })

  test('computed options are left, and so are their copies', () => {
    const { files, json, open } = twice('{ ...shared }', { equality: 'loose' })
    expect(open).toEqual(['init-options-computed'])
    expect(files['vite.config.ts']).toBe(vite('{ ...shared }'))
    expect(json('tsconfig.json').compilerOptions.plugins[0].equality).toBe('loose')
  })

  test('unplugin-op-overloading is replaced', () => {
    const before = vite("{ equality: 'both' }").replace('formula', 'op-overloading')
    const { files, json } = init({ 'vite.config.ts': before })
    expect([files['vite.config.ts'], json('formula.config.json').equality]).toEqual([
      vite(''),
      'both',
    ])
  })
})

test('the packages of a monorepo share the options and the tools of its root', () => {
  const root = manifest(
    {},
    { typescript: '^6.0.3', 'unplugin-formula': '*' },
    { workspaces: ['*'] },
  )
  const atRoot = init(root)
  expect(atRoot.said).toContain('in each package')
  expect(atRoot.json().scripts).toEqual({})

  const app = { scripts: { build: 'tsc --noEmit && vite build' }, dependencies: { vue: '^3' } }
  const given = { ...atRoot.files, 'app/package.json': app, 'app/tsconfig.json': {} }
  const { files, json } = init(given, 'app')
  expect(files['app/formula.config.json']).toBeUndefined()
  expect(json('formula.config.json')).toEqual({
    strict: 'always',
  })
  expect(files['app/vite.config.mjs']).toContain('plugins: [formula()]')
  expect(json('app/package.json')).toEqual({
    ...app,
    scripts: { build: 'formula check && vite build' },
    devDependencies: { 'vue-tsc': expect.any(String) },
  })
})

// `«…»` is what must be added, apart from an import.
test.each([
  ['eslint.config.js', 'export default [a«, formula.configs.recommended»]'],
  ['eslint.config.js', 'export default ts.config(\n  a,«\n  formula.configs.recommended,»\n)'],
  ['eslint.config.js', 'export default withNuxt(«formula.configs.recommended»)'],
  ['astro.config.mjs', 'export default defineConfig({ integrations: [«formula(), »vue()] })'],
  ['nuxt.config.ts', "export default defineNuxtConfig({ modules: [«'unplugin-formula/nuxt'»] })"],
  ['metro.config.js', 'module.exports = «withFormula(»withWind(config, {})«)»'],
  ['tsup.config.ts', 'export default [{ a«, esbuildPlugins: [formula()]» }]'],
  ['rollup.config.mjs', 'export default { plugins: [«formula(), »swc()] }'],
  ['rsbuild.config.ts', 'export default defineConfig({ plugins: [«formula()»] })'],
  ['build.mjs', "import { build } from 'esbuild'\nawait build({ a«, plugins: [formula()]» })"],
  [
    'jest.config.js',
    "export default { transform: { css: 'a', 'ts$': «['unplugin-formula/jest', { transformer: »['@swc/jest', swc]« }]» } }",
  ],
  [
    'webpack.config.js',
    "export default { plugins: [«formula()»], module: { rules: [{ loader: 'ts-loader'«, options: { reportFiles: ['!**/*'] }» }] } }",
  ],
])('%s: %j', (name, marked) => {
  const given = { ...manifest({ build: 'node build.mjs' }), [name]: marked.replace(/«[^»]*»/g, '') }
  const { files, open } = init(given)
  const body = files[name].replace(/^.*(?:from |require\()'unplugin-formula\/\w+'\)?\n+/m, '')
  expect([body, open]).toEqual([marked.replace(/[«»]/g, ''), []])
})

test('a Vitest config that merges the one for Vite gets no second plugin', () => {
  const text = "import base from './vite.config'\nexport default mergeConfig(base, {})"
  const { files } = init({ 'vite.config.ts': 'export default {}', 'vitest.config.ts': text })
  expect(files['vitest.config.ts']).toBe(text)
})

test('a check that is turned off in a build is replaced by ours', () => {
  const { files, json } = init({
    ...manifest({ build: 'nuxt build', check: 'nuxi typecheck' }),
    'nuxt.config.ts': 'export default { typescript: { typeCheck: true } }',
  })
  expect(files['nuxt.config.ts']).toContain('typeCheck: false')
  const check = 'nuxt prepare && formula check'
  expect(json().scripts).toEqual({ build: `${check} && nuxt build`, check })
})

test("Astro's integration takes the place of the plugin for Vite", () => {
  const config = (entry, rest) =>
    `import formula from 'unplugin-formula/${entry}'\nexport default { vite: { plugins: ${rest} }`
  const { files } = init({ 'astro.config.mjs': config('vite', '[formula({ debug: true })] }') })
  const moved = '[] }, integrations: [formula({ debug: true })]'
  expect(files['astro.config.mjs']).toBe(config('astro', moved))
})

test('a tool with no recipe is named until its config has a plugin of ours', () => {
  const given = manifest({ build: 'vue-cli-service build' })
  expect(init(given).open).toEqual(['init-unsupported'])
  const text =
    "module.exports = { configureWebpack: { plugins: [require('unplugin-formula/webpack')()] } }"
  expect(init({ ...given, 'vue.config.js': text }).open).toEqual([])
})

test("VS Code's settings keep the user's own choices", () => {
  const flags = 'svelte.language-server.runtime-args'
  const { json } = init({
    ...manifest({}, { svelte: '^5', typescript: '^6' }),
    '.vscode/settings.json': { 'typescript.tsdk': 'mine', [flags]: ['--inspect'] },
  })
  expect(json('.vscode/settings.json')).toEqual({
    'typescript.tsdk': 'mine',
    [flags]: ['--inspect', '--require', 'unplugin-formula/typescript-plugin/svelte'],
  })
})

test('an empty JSON file is an empty config', () => {
  const { json, files, open } = init({ 'tsconfig.json': '', '.vscode/settings.json': '// Mine' })
  expect([json('tsconfig.json').compilerOptions.plugins, open]).toEqual([[{ name: NAME }], []])
  expect(files['.vscode/settings.json']).toMatch(/^\/\/ Mine\n\{\n.*tsdk/)
})

test.for([
  ['no tools', {}, '~7.1.2', 'it is the latest'],
  ['typescript-eslint', manifest({}, { 'typescript-eslint': '^8' }), '~6.0.3', 'JavaScript API'],
  ['VS Code settings', { '.vscode/settings.json': {} }, '~6.0.3', 'no editor plugin'],
  [
    "VS Code on TypeScript 7's server",
    { '.vscode/settings.json': { 'js/ts.experimental.useTsgo': true } },
    '~7.1.2',
    'it is the latest',
  ],
  [
    'our VS Code extension',
    { '.vscode/extensions.json': { recommendations: ['unplugin-formula.formula'] } },
    '~7.1.2',
    'it is the latest',
  ],
])('a project with %s is told which TypeScript is added, and why', ([, files, range, reason]) => {
  const { json, said } = init({ ...tsconfig(), ...files })
  expect(json().devDependencies.typescript).toBe(range)
  expect(said).toMatch(new RegExp(`TypeScript ${RegExp.escape(range)} is added: .*${reason}`))
})

test("VS Code's settings offer the project's TypeScript 6", () => {
  const { json } = init({ ...manifest({}, { typescript: '^6' }), ...tsconfig() })
  expect(json('.vscode/settings.json')).toEqual({
    'js/ts.tsdk.path': 'node_modules/typescript/lib',
    'js/ts.tsdk.promptToUseWorkspaceVersion': true,
  })
})

test('TypeScript 7 gets no second TypeScript, and 4 is left as it is', () => {
  const given = (typescript) => ({ ...manifest({}, { typescript }), ...tsconfig() })
  expect(init(given('^7.1.2')).json().devDependencies).toEqual({ typescript: '^7.1.2' })
  const { json, open } = init(given('^4.9.5'))
  expect([json(), open]).toEqual([given('^4.9.5')['package.json'], ['init-old-typescript']])
})

test('Angular is told that there is no route, and nothing is changed', () => {
  const { files, open } = init({ 'angular.json': '{}', 'tsconfig.json': '{}' })
  expect(files).toEqual({ 'angular.json': '{}', 'package.json': '{}\n', 'tsconfig.json': '{}' })
  expect(open).toEqual(['init-angular'])
})

test('mentions the presets that fit', () => {
  const { said } = init(manifest({}, { 'decimal.js': '^10' }))
  expect(said.match(/presets\/\w+/g)).toEqual(['presets/decimal'])
})
