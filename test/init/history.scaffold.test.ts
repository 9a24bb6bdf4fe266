import { expect, test } from 'vitest'
import { check, proveHistory, spec, TOTAL } from './history.js'

const compilerOptions = { strict: true, target: 'es2021', module: 'commonjs', skipLibCheck: true }

test.for([
  ['11', '~5.7.3'],
  ['10', '~5.1.3'],
])('npm: Nest %s, with two Jest configs and injection by metadata', ([nest, typescript]) => {
  const transform = { '^.+\\.(t|j)s$': 'ts-jest' }
  const decorators = { experimentalDecorators: true, emitDecoratorMetadata: true }
  proveHistory(`nest-${nest}`, {
    manager: 'npm',
    files: {
      'package.json': {
        scripts: {
          build: 'nest build',
          'start:prod': 'node dist/main',
          start: 'nest start',
          test: 'jest',
          'test:e2e': 'jest --config ./test/jest-e2e.json',
        },
        dependencies: {
          '@nestjs/common': nest,
          '@nestjs/core': nest,
          'reflect-metadata': '^0.2',
          rxjs: '^7',
        },
        devDependencies: {
          '@nestjs/cli': nest,
          '@types/jest': '^29',
          '@types/node': '20.3.1',
          jest: '^29',
          'ts-jest': '^29',
          typescript,
        },
        jest: { rootDir: 'src', testRegex: '.*\\.spec\\.ts$', transform },
      },
      'nest-cli.json': { sourceRoot: 'src', compilerOptions: { deleteOutDir: true } },
      'tsconfig.json': {
        compilerOptions: {
          ...compilerOptions,
          ...decorators,
          declaration: true,
          sourceMap: true,
          incremental: true,
          outDir: './dist',
          baseUrl: './',
        },
      },
      'tsconfig.build.json': {
        extends: './tsconfig.json',
        exclude: ['node_modules', 'test', 'dist', '**/*spec.ts'],
      },
      'test/jest-e2e.json': { rootDir: '.', testRegex: '.e2e-spec.ts$', transform },
      'test/app.e2e-spec.ts': spec('../src/total'),
      'src/total.spec.ts': spec('./total'),
      'src/total.ts': TOTAL,
      // It is marked from the start, which is harmless as long as it holds no formula.
      'src/main.ts': `'use operator overloading'
import { Injectable, Module } from '@nestjs/common'
import { NestFactory } from '@nestjs/core'
import { total } from 'src/total'

@Injectable()
class Prices {
  cents = total.cents
}
@Injectable()
class Till {
  constructor(readonly prices: Prices) {}
}
@Module({ providers: [Prices, Till] })
class App {}

void NestFactory.createApplicationContext(App, { logger: false }).then((app) => {
  if (app.get(Till).prices.cents * 1 !== 3) process.exit(1)
})
`,
    },
    scripts: ['build', 'start:prod', 'start', 'test', 'test:e2e'],
    outputs: ['dist'],
    planted: { 'src/total.ts': ['build', 'test'], 'test/app.e2e-spec.ts': ['test:e2e'] },
  })
})

test('pnpm: workspaces, built from the root and from each package, and a Vite root', () => {
  const library = (scripts, references = []) => ({
    'package.json': { scripts },
    'tsconfig.json': {
      extends: '../../base.json',
      compilerOptions: { composite: true, outDir: 'dist', rootDir: 'src' },
      references,
    },
    'src/total.ts': TOTAL,
    'src/check.ts': check('./total'),
  })
  const within = (folder, files) =>
    Object.entries(files).map(([name, text]) => [
      `${folder}/${name}`,
      name === 'package.json' ? { name: folder.slice(9), ...text } : text,
    ])
  proveHistory('pnpm-workspaces', {
    manager: 'pnpm',
    files: {
      'package.json': {
        scripts: {
          types: 'tsc -b -v -f',
          each: 'pnpm -r exec tsc --incremental && pnpm -r exec node dist/check.js',
          lib: 'pnpm --filter lib run build',
          site: 'vite build site --ssr check.ts && node site/dist/check.mjs',
        },
        devDependencies: { typescript: '5.4.5', vite: '^6' },
      },
      'pnpm-workspace.yaml': 'packages:\n  - packages/*\nallowBuilds:\n  esbuild: false\n',
      'base.json': { compilerOptions },
      'tsconfig.json': { files: [], references: [{ path: 'packages/app' }] },
      'site/total.ts': TOTAL,
      'site/check.ts': check('./total'),
      ...Object.fromEntries([
        ...within(
          'packages/lib',
          library({
            build:
              'cd ../.. && tsc -p packages/lib/tsconfig.json && node packages/lib/dist/check.js',
          }),
        ),
        ...within('packages/app', library({}, [{ path: '../lib' }])),
      ]),
    },
    inits: ['.', 'packages/lib'],
    scripts: ['types', 'each', 'lib', 'site'],
    outputs: ['packages/lib/dist', 'packages/app/dist', 'site/dist'],
    planted: { 'packages/lib/src/total.ts': ['types', 'each', 'lib'] },
  })
})

test('Yarn 1: tsc behind dotenv and by its path, Babel with coverage, and an install script', () => {
  const app = proveHistory('yarn-classic', {
    manager: 'Yarn 1',
    files: {
      'package.json': {
        scripts: {
          build: 'dotenv tsc && node dist/check.js',
          loose:
            'node --max-old-space-size=2048 ./node_modules/typescript/bin/tsc --noEmit --noImplicitAny false',
          test: 'jest --coverage',
          postinstall: 'node thanks.js',
        },
        devDependencies: {
          '@babel/preset-env': '^7',
          '@babel/preset-typescript': '^7',
          'dotenv-cli': '^7',
          jest: '^29',
          typescript: '~5.2.2',
        },
        babel: {
          presets: [
            ['@babel/preset-env', { targets: { node: 'current' } }],
            '@babel/preset-typescript',
          ],
        },
        jest: {
          coverageReporters: ['text'],
          coverageThreshold: { global: { lines: 100, functions: 100 } },
        },
      },
      'tsconfig.json': {
        compilerOptions: { ...compilerOptions, outDir: 'dist', types: [] },
        include: ['src'],
      },
      'thanks.js': '',
      'src/total.ts': TOTAL,
      'src/check.ts': check('./total'),
      'test/total.test.ts': spec('../src/total'),
    },
    scripts: ['build', 'loose', 'test'],
    outputs: ['dist'],
    planted: { 'src/total.ts': ['build', 'loose'] },
  })
  expect(app.read('package.json')).toContain('"postinstall": "node thanks.js"')
})

test('Yarn PnP: tsup with declarations, tsc and ts-jest', () => {
  const app = proveHistory('yarn-pnp', {
    manager: 'Yarn PnP',
    files: {
      'package.json': {
        name: 'library',
        scripts: {
          build: 'tsup src/check.ts src/total.ts --dts && node dist/check.js',
          check: 'tsc --noEmit',
          test: 'jest',
        },
        devDependencies: {
          '@types/jest': '^29',
          jest: '^29',
          'jest-util': '^29',
          'ts-jest': '^29',
          tsup: '^8',
          typescript: '~5.8.3',
        },
      },
      'yarn.lock': '',
      'jest.config.json': { preset: 'ts-jest' },
      'test/total.test.ts': spec('../src/total'),
      'tsconfig.json': { compilerOptions, include: ['src'] },
      'src/total.ts': TOTAL,
      'src/check.ts': check('./total'),
    },
    scripts: ['build', 'check', 'test'],
    outputs: ['dist'],
    planted: { 'src/total.ts': ['build', 'check', 'test'] },
  })
  expect(app.read('dist/total.d.ts')).toContain('const total: Money')
})

test('npm: next/jest', () => {
  proveHistory('next-jest', {
    manager: 'npm',
    files: {
      'package.json': {
        scripts: { build: 'next build', test: 'jest', check: 'tsc --noEmit' },
        dependencies: { next: '^15', react: '^19', 'react-dom': '^19' },
        devDependencies: { '@types/jest': '^29', jest: '^29', typescript: '~5.6.3' },
      },
      'tsconfig.json': { compilerOptions },
      'jest.config.js': `const nextJest = require('next/jest')

module.exports = nextJest({ dir: './' })({ testEnvironment: 'node' })
`,
      'app/total.ts': TOTAL,
      'app/total.test.ts': spec('./total'),
    },
    scripts: ['test', 'check'],
    outputs: [],
    planted: { 'app/total.ts': ['check'] },
  })
})

test('npm: TypeScript 5.0 and CommonJS, with a server in a folder, ts-jest and ts-node', () => {
  const app = proveHistory('old-typescript', {
    manager: 'npm',
    files: {
      'package.json': {
        scripts: {
          build: 'cd server && tsc && node dist/check.js',
          emit: 'tsc --noEmit false --outDir lib && node lib/check.js',
          seed: 'ts-node src/check.ts',
          quick: 'ts-node --transpile-only src/check.ts',
          test: 'jest',
        },
        devDependencies: {
          '@types/jest': '29.5.14',
          '@types/node': '18.15.0',
          jest: '29.7.0',
          'ts-jest': '29.1.5',
          'ts-node': '10.9.2',
          typescript: '5.0.4',
        },
      },
      'tsconfig.json': { compilerOptions: { ...compilerOptions, noEmit: true }, include: ['src'] },
      'server/tsconfig.json': {
        compilerOptions: {
          ...compilerOptions,
          outDir: 'dist',
          declaration: true,
          incremental: true,
        },
        include: ['*.ts'],
      },
      'jest.config.js': `module.exports = {
  roots: ['test'],
  transform: {
    '\\\\.ts$': ['ts-jest', { /* Unused names are fine. */ diagnostics: { ignoreCodes: [6133] } }],
  },
}
`,
      'src/total.ts': TOTAL,
      'src/check.ts': check('./total'),
      'server/total.ts': TOTAL,
      'server/check.ts': check('./total'),
      'test/total.test.ts': spec('../src/total'),
    },
    scripts: ['build', 'emit', 'seed', 'quick', 'test'],
    outputs: ['server/dist', 'lib'],
    planted: {
      'server/total.ts': ['build'],
      'src/total.ts': ['seed'],
      'test/total.test.ts': ['test'],
    },
  })
  expect(app.read('jest.config.js')).toContain('/* Unused names are fine. */')
})
