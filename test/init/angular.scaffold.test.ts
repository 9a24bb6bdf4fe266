import { join } from 'node:path'
import { expect, test } from 'vitest'
import { tarball } from '../support/pack.js'
import { FORCE, REPORT, Scaffold } from './scaffold.js'

test('Angular is refused, and can import formulas from a library as it is told to', async () => {
  const compilerOptions = { target: 'es2022', module: 'preserve', strict: true, rootDir: 'src' }
  const library = new Scaffold('angular-library').write({
    'package.json': {
      name: 'forces',
      version: '1.0.0',
      type: 'module',
      files: ['dist'],
      exports: './dist/index.js',
      scripts: { build: 'tsc' },
    },
    'tsconfig.json': { compilerOptions: { ...compilerOptions, declaration: true, outDir: 'dist' } },
    'src/index.ts': FORCE,
  })
  library.setUp().passes('build')
  library.run('npm', 'pack', '--ignore-scripts')

  const options = { browser: 'src/main.ts', tsConfig: 'tsconfig.json', index: 'src/index.html' }
  const build = {
    builder: '@angular/build:application',
    options: { ...options, outputPath: { base: 'dist', browser: '' } },
  }
  const packages = [
    'build',
    'cli',
    'common',
    'compiler',
    'compiler-cli',
    'core',
    'platform-browser',
  ]
  const app = new Scaffold('angular').write({
    'package.json': {
      scripts: { build: 'ng build' },
      dependencies: {
        ...Object.fromEntries(packages.map((name) => [`@angular/${name}`, '^22'])),
        typescript: '~6.0.3',
      },
    },
    'angular.json': {
      version: 1,
      cli: { analytics: false, cache: { enabled: false } },
      projects: { app: { projectType: 'application', root: '', architect: { build } } },
    },
    'tsconfig.json': { compilerOptions, include: ['src'] },
    'src/index.html': '<!doctype html><html><body><app-root></app-root></body></html>',
    'src/report.ts': REPORT.replace('./force', 'forces'),
    'src/main.ts': `import { Component } from '@angular/core'
import { bootstrapApplication } from '@angular/platform-browser'
import { report } from './report'

@Component({ selector: 'app-root', template: '<p>{{ report }}</p>' })
export class App {
  report = report
}

bootstrapApplication(App)
`,
  })
  app.run('npm', 'install', '--ignore-scripts', tarball(), join(library.folder, 'forces-1.0.0.tgz'))
  const output = expect.stringMatching(/\[init-angular\]\s+Nothing was written/)
  expect(app.attempt(['node_modules/.bin/formula', 'init', '--yes'])).toEqual({ status: 1, output })
  app.passes('build')
  expect(await (await app.open()).textContent('p')).toBe('force 3 -20')
})
