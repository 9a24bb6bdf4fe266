import { expect, test } from 'vitest'
import { FORCE, REPORT, Scaffold } from './scaffold.js'

// Its web platform goes through Metro as the native ones do, and can be run here.
test('Expo, which has no config for Metro or Babel, with jest-expo', async () => {
  const app = new Scaffold('expo').write({
    'package.json': {
      name: 'app',
      main: 'index.ts',
      scripts: { build: 'expo export --platform web --max-workers 1', test: 'jest --no-cache' },
      jest: { preset: 'jest-expo' },
      dependencies: {
        expo: '^58',
        react: '^19.3.1',
        'react-dom': '^19.3.1',
        'react-native': '^0.88.1',
        'react-native-web': '^0.21',
      },
      devDependencies: {
        '@types/jest': '^30',
        '@types/react': '^19',
        jest: '^30',
        'jest-expo': '^58',
        typescript: '~6.0.3',
      },
    },
    'app.json': { expo: { name: 'app', slug: 'app' } },
    'tsconfig.json': { extends: 'expo/tsconfig.base', compilerOptions: { types: ['jest'] } },
    'force.ts': FORCE,
    'report.ts': REPORT,
    'index.ts': "import { report } from './report'\n\ndocument.title = report\n",
    'force.test.ts':
      "import { force } from './force'\n\ntest('x', () => expect(force.x).toBe(3))\n",
  })
  expect(app.setUp().passes('typecheck', 'test', 'build')).toContain('1 passed')
  expect(await (await app.open()).title()).toBe('force 3 -20')
  app.refuses('typecheck', 'force.ts')
})
