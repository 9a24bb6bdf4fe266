import { PLUGINS } from '../toolchains/index.js'
import { tsconfig } from '../types/workspace.js'
import { VEC } from './support.js'

export const MARK = "'use operator overloading'\n"

const project = (include, rest) =>
  tsconfig({ composite: true, outDir: 'out', plugins: [{ ...PLUGINS[0], include }] }, rest)
const user = (folder) => ({
  [`${folder}/tsconfig.json`]: project('code/**', { references: [{ path: '../lib' }] }),
  [`${folder}/code/${folder}.ts`]: `${MARK}import { twice } from '../../lib/src/twice.js'
import { Vec } from '../../lib/src/vec.js'
const a = new Vec(1, 2)
export const x = (a + a).x
export const wrong: string = twice(a)
`,
})

/** Two projects that use a third, whose `include` is not theirs. */
export const MONOREPO = {
  'tsconfig.json': JSON.stringify({
    files: [],
    references: [{ path: 'app' }, { path: 'site' }, { path: 'lib' }],
  }),
  'lib/tsconfig.json': project('src/**'),
  'lib/src/vec.ts': VEC,
  'lib/src/twice.ts': `${MARK}import type { Vec } from './vec.js'
export const twice = (v: Vec) => v + v
`,
  ...user('app'),
  ...user('site'),
}
