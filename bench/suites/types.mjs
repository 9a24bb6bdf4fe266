import { mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { REAL_PACKAGES, realProject, toolchain } from '../../test/toolchains/index.js'
import { linkPackage, timeCheck } from '../programs/checks.mjs'
import { typedModel } from '../programs/graphs/generate.mjs'

const checking = (name, marked) => ({
  name: `checking ${name}, ${marked ? 'marked whole' : 'with no marked file'}`,
  limit: marked ? 1.5 : 1.05,
  async variants(folder) {
    const { tspc } = await toolchain('6')
    linkPackage(folder)
    const ours = await realProject(name, join(folder, 'ours'), { marked })
    const stock = await realProject(name, join(folder, 'stock'), { marked: false, plugins: [] })
    return {
      'tspc with the transformer': timeCheck(tspc, ours),
      // ts-patch has a cost of its own, whatever it runs.
      'tspc alone': timeCheck(tspc, stock),
    }
  },
})

const inferring = (name, version, isBoxed) => ({
  name,
  limit: 3,
  rounds: 3,
  async variants(folder) {
    const { tsc } = await toolchain(version)
    linkPackage(folder)
    const compilerOptions = {
      strict: true,
      module: 'nodenext',
      types: [],
      skipLibCheck: true,
      declaration: true,
      rootDir: '.',
      outDir: 'out',
    }
    const timed = (form) => {
      const model = typedModel(1000, 20, { isDeclared: form === 'declared', isBoxed })
      const files = { ...model, 'tsconfig.json': JSON.stringify({ compilerOptions }) }
      mkdirSync(join(folder, form))
      for (const [file, text] of Object.entries(files))
        writeFileSync(join(folder, form, file), text)
      return [form, timeCheck(tsc, join(folder, form))]
    }
    return Object.fromEntries(['inferred', 'declared'].map(timed))
  },
})

export default [
  ...REAL_PACKAGES.map((name) => checking(name, true)),
  checking('zod', false),
  inferring('1,000 inferred nodes in 20 files', '6', false),
  inferring('1,000 inferred nodes, 200 of them objects', '6', true),
  inferring('1,000 inferred nodes, on TypeScript 7', '7.1', false),
]
