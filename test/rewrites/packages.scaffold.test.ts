// Packages that ship their TypeScript go through `adopt` and `eject`, and give the same results.
import { cpSync, renameSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import {
  cachedFolder,
  digest,
  emptyFolder,
  npm,
  OUTSIDE,
  tarball,
  writeFiles,
} from '../support/pack.js'
import { run } from '../frameworks/support.js'
import { callsOf } from './exercise.js'

/** With the share of calls that must become operators. */
const PACKAGES = {
  '@kamino-finance/klend-sdk@5.15.4': 0.75,
  '@kamino-finance/farms-sdk@3.0.2': 0.75,
  '@raydium-io/raydium-sdk-v2@0.1.111-alpha': 0.7,
}

function modules() {
  const folder = cachedFolder(
    OUTSIDE,
    'money',
    digest(Object.keys(PACKAGES) + tarball()),
    (draft) => {
      writeFiles(draft, { 'package.json': '{}' })
      const tools = ['typescript@5.9', '@types/bn.js', '@types/node@20', tarball()]
      npm(draft, 'install', '--ignore-scripts', ...Object.keys(PACKAGES), ...tools)
    },
  )
  return join(folder, 'node_modules')
}

test.each(Object.entries(PACKAGES))('%s', async (name, share) => {
  const folder = emptyFolder()
  symlinkSync(modules(), join(folder, 'node_modules'), 'junction')
  cpSync(join(modules(), name.replace(/(?!^)@.*/, ''), 'src'), join(folder, 'src'), {
    recursive: true,
  })
  const compilerOptions = {
    strict: true,
    target: 'es2020',
    module: 'commonjs',
    esModuleInterop: true,
    resolveJsonModule: true,
    skipLibCheck: true,
    rootDir: 'src',
    outDir: 'out',
    paths: { '@/*': ['./src/*'] },
  }
  writeFiles(folder, {
    'tsconfig.json': JSON.stringify({ compilerOptions, include: ['src'] }),
    'formula.config.json': '{ "strict": "always" }',
  })
  const formula = (...args) => run(folder, 'node_modules/unplugin-formula/dist/cli.js', ...args)
  const tsc = () => run(folder, 'node_modules/typescript/bin/tsc')
  const exercise = await callsOf(folder)
  const outcome = (stage, { stdout }) => {
    renameSync(join(folder, 'out'), join(folder, stage))
    // The alias of the tsconfig, for `require`.
    symlinkSync(join(folder, stage), join(folder, 'at'), 'junction')
    writeFiles(folder, { [`${stage}/node_modules/.keep`]: '' })
    renameSync(join(folder, 'at'), join(folder, stage, 'node_modules/@'))
    return { errors: stdout.match(/error TS\d+/g), results: exercise(stage) }
  }

  const before = outcome('before', tsc())
  const returned = before.results.filter((one) => one !== 'throws').length
  expect(returned).toBeGreaterThan(20)
  // A call that throws may have been given what its types rule out.
  const expectSame = ({ errors, results }) => {
    expect(errors).toEqual(before.errors)
    const comparable = results.map((one, index) =>
      before.results[index] === 'throws' ? 'throws' : one,
    )
    expect(comparable).toEqual(before.results)
  }

  const { stdout } = formula('adopt', '--yes')
  const [, converted, total] = /(\d+) of (\d+) calls/.exec(stdout)
  console.log(
    name,
    `${returned} results`,
    stdout.slice(stdout.search(/^.*: This (?:file|function) |^\d+ of/m)),
  )
  expect(converted / total).toBeGreaterThan(share)
  expectSame(outcome('adopted', formula('build')))

  const ejected = formula('eject', '--yes')
  expect(ejected.status, ejected.stdout.match(/.*stays as it is.*/g)?.join('\n')).toBe(0)
  expectSame(outcome('ejected', tsc()))
})
