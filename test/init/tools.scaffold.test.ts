import { describe, expect, test } from 'vitest'
import { nextApp, proveLibrary, proveReact } from './programs.js'
import { FORCE, REPORT, Scaffold, viteTemplate } from './scaffold.js'

const sources = { 'src/force.ts': FORCE, 'src/report.ts': REPORT }
const tsconfig = (compilerOptions) => ({
  compilerOptions: { target: 'esnext', strict: true, skipLibCheck: true, ...compilerOptions },
  include: ['src'],
})

describe('Vite', () => {
  test('vanilla-ts, which has no config, with Vitest', async () => {
    const app = viteTemplate('vanilla-ts')
      .replace('package.json', '"dev": "vite",', '"dev": "vite",\n    "test": "vitest run",')
      .replace('package.json', '"vite": "', '"vitest": "^5.1.2",\n    "vite": "')
      .setUp()
      .write({
        'src/main.ts': "import { report } from './report'\n\ndocument.body.append(report)\n",
        'src/force.test.ts': `'use operator overloading'
import { expect, test } from 'vitest'
import { force } from './force'

test('adds', () => expect((force + force).x).toBe(6))
`,
      })
    expect(app.passes('build', 'test')).toContain('1 passed')
    expect(await (await app.open()).textContent('body')).toContain('force 3 -20')
    app.refuses('build', 'src/force.ts')
  })

  test('react-compiler-ts', () => proveReact('react-compiler-ts'))

  test("react-ts with ESLint, also with typescript-eslint's typed rules", async () => {
    const app = await proveReact('react-ts', '--eslint')
    app
      .replace('eslint.config.js', 'tseslint.configs.recommended', '$&TypeChecked')
      .replace('eslint.config.js', 'globals: ', 'parserOptions: { projectService: true }, $&')
      .passes('lint')
  })
})

describe('Node', () => {
  test('a project that tsc builds, with tsx and the test runner', () => {
    const app = new Scaffold('node').write({
      'package.json': {
        type: 'module',
        scripts: {
          build: 'tsc',
          start: 'node dist/main.js',
          dev: 'tsx src/main.ts',
          strip: 'node src/main.ts',
          test: 'node --test src/force.test.ts',
        },
        devDependencies: { '@types/node': '^26', tsx: '^4', typescript: '^7.1.2' },
      },
      'tsconfig.json': tsconfig({
        module: 'nodenext',
        rootDir: 'src',
        outDir: 'dist',
        types: ['node'],
        rewriteRelativeImportExtensions: true,
      }),
      'src/force.ts': FORCE,
      'src/main.ts': "import { force } from './force.ts'\n\nconsole.log(force.x + 1)\n",
      'src/force.test.ts': `'use operator overloading'
import assert from 'node:assert'
import { test } from 'node:test'
import { force } from './force.ts'

test('adds', () => assert.equal((force + force).x, 6))
`,
    })
    expect(app.setUp().passes('build', 'start', 'dev', 'strip')).toBe('3 -20\n4\n'.repeat(3))
    expect(app.passes('test')).toContain('pass 1')
    app.refuses('build', 'src/force.ts')
  })

  test('JavaScript alone, where a wrong operand throws', () => {
    const app = new Scaffold('javascript').write({
      'package.json': { scripts: { start: 'node index.js' } },
      'index.js': `'use operator overloading'
const metres = (value) => ({ value, [Symbol.for('+')]: (other) => metres(value + other.value) })
console.log((metres(1) + metres(2)).value)
`,
    })
    expect(app.setUp().passes('start')).toBe('3\n')
    expect(app.read('package.json')).not.toContain('typescript')
    app.replace('index.js', 'metres(1) +', 'metres(1) -')
    const output = expect.stringContaining('TypeError')
    expect(app.attempt(['npm', 'start'])).toEqual({ status: 1, output })
  })
})

test.for([
  ['9', '^6.0.3'],
  ['10', '^7.1.2'],
])('webpack with ts-loader %s', ([loader, typescript]) => {
  const app = new Scaffold(`webpack-${loader}`).write({
    ...sources,
    'package.json': {
      scripts: { build: 'webpack --mode production', start: 'node dist/main.js' },
      devDependencies: {
        'ts-loader': loader,
        typescript,
        webpack: '^5.114.1',
        'webpack-cli': '^8',
      },
    },
    'tsconfig.json': tsconfig({ module: 'preserve', rootDir: 'src' }),
    'webpack.config.js': `module.exports = {
  entry: './src/index.ts',
  resolve: { extensions: ['.ts', '.js'] },
  module: { rules: [{ test: /\\.ts$/, use: 'ts-loader', exclude: /node_modules/ }] },
}
`,
    'src/index.ts': "import { report } from './report'\n\nconsole.log(report)\n",
  })
  expect(app.setUp().passes('build', 'start')).toContain('force 3 -20')
  app.refuses('build', 'src/force.ts')
})

test.each(['preset', 'config:init', 'babel-jest'])('Jest with %s', (kind) => {
  const app = new Scaffold('jest').write({
    ...sources,
    'package.json': {
      scripts: { test: 'jest --no-cache' },
      devDependencies: {
        '@babel/preset-env': '^7',
        '@babel/preset-typescript': '^7',
        '@types/jest': '^30',
        jest: '^30.5.2',
        ...(kind !== 'babel-jest' && { 'ts-jest': '^29.4.15' }),
        typescript: '^6.0.3',
      },
      ...(kind === 'preset' && { jest: { preset: 'ts-jest' } }),
      babel: { presets: ['@babel/preset-env', '@babel/preset-typescript'], targets: 'node 26' },
    },
    'tsconfig.json': tsconfig({ module: 'nodenext', isolatedModules: true, types: ['jest'] }),
    'src/force.test.ts': `'use operator overloading'
import { force } from './force'
import { report } from './report'

test('adds', () => expect([report, (force + force).x]).toEqual(['force 3 -20', 6]))
`,
  })
  if (kind === 'config:init') {
    app.run('npm', 'install', '--ignore-scripts')
    app.run('npx', '--no', '--', 'ts-jest', 'config:init')
  }
  expect(app.setUp().passes('test')).toContain('1 passed')
  // Under `isolatedModules`, ts-jest checks no types.
  app.refuses('typecheck', 'src/force.ts')
})

test('Next.js with webpack', () => {
  const app = nextApp('next-webpack').replace('package.json', 'next build', 'next build --webpack')
  app.setUp().passes('build')
  expect(app.read('.next/server/app/index.html')).toMatch(/force 3 -20.*push 6/)
})

describe('libraries', () => {
  test('tsup, with flags and no config', () => {
    proveLibrary('tsup', {
      build: 'tsup src/index.ts --format esm,cjs --dts',
      devDependencies: { tsup: '^9.0.0', typescript: '^6.0.3' },
      entry: './dist/index.js',
    })
  })

  test('vite-plugin-dts', () => {
    proveLibrary('vite-plugin-dts', {
      build: 'vite build',
      devDependencies: { typescript: '^6.0.3', vite: '^8.4.4', 'vite-plugin-dts': '^5.1.2' },
      entry: { types: './dist/src/index.d.ts', default: './dist/index.js' },
      files: {
        'vite.config.ts': `import { defineConfig } from 'vite'
import dts from 'vite-plugin-dts'

export default defineConfig({
  plugins: [dts({ entryRoot: '.' })],
  build: { lib: { entry: 'src/index.ts', formats: ['es'], fileName: 'index' } },
})
`,
      },
    })
  })
})

test("Babel's command line", () => {
  const app = new Scaffold('babel').write({
    ...sources,
    'package.json': {
      scripts: { build: 'tsc --noEmit && babel src -d lib -x .ts', start: 'node lib/report.js' },
      devDependencies: {
        '@babel/cli': '^8',
        '@babel/core': '^8',
        '@babel/preset-env': '^8',
        '@babel/preset-typescript': '^8',
        typescript: '^7.1.2',
      },
    },
    'tsconfig.json': tsconfig({ module: 'preserve' }),
    '.babelrc': {
      presets: [['@babel/preset-env', { modules: 'commonjs' }], '@babel/preset-typescript'],
    },
  })
  expect(app.setUp().passes('build', 'start')).toContain('3 -20')
  app.refuses('build', 'src/force.ts')
})
