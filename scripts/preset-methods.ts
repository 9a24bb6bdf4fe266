// Writes src/presets/generated/, the run-time methods of each preset, from its description. They
// are written out because a method that a shared wrapper calls is too deep for V8 to inline.
import { mkdirSync, rmSync, writeFileSync } from 'node:fs'
import type * as Descriptions from '../src/compiler/presets/description.js'
import type * as Presets from '../src/compiler/presets/index.js'
import { writeColdCall } from '../src/compiler/operators/cold-call.ts'
import type * as Imports from '../src/compiler/presets/imports.js'
import { importSource } from './import-source.ts'

const FOLDER = new URL('../src/presets/generated/', import.meta.url)

const { PRESETS } = await importSource<typeof Presets>('src/compiler/presets/index.ts')
const { PLACEHOLDER, withoutTypes } = await importSource<typeof Descriptions>(
  'src/compiler/presets/description.ts',
)
const { writeCopyRemedy } = await importSource<typeof Imports>('src/compiler/presets/imports.ts')

const fill = (text: string) =>
  text.replace(PLACEHOLDER, (_, name: string) =>
    name === 'a' ? 'this' : name.startsWith('.') ? `library${name}` : name,
  )

type Kinds = Record<string, string>

function writeTest({ takes, when }: Descriptions.Rule, kinds: Kinds): string | undefined {
  const isTaken = takes?.map((kind) => kinds[kind] ?? `typeof $b === '${kind}'`).join(' || ')
  return isTaken && when ? `(${isTaken}) && ${when}` : (isTaken ?? when)
}

const writeCase = (test: string | undefined, code: string) =>
  `    ${fill(`${test ? `if (${test}) ` : ''}return ${code}`)}\n`

function writeBody(key: string, rules: Descriptions.Rule[], kinds: Kinds): string {
  const cases = rules.map((rule) => writeCase(writeTest(rule, kinds), rule.code))
  if (writeTest(rules.at(-1)!, kinds)) {
    cases.push(writeCase(undefined, writeColdCall('decline', [`'${key}'`, 'this', 'b'])))
  }
  return `{\n${cases.join('')}  }`
}

/**
 * The body of a vector's method, with only its likeliest case: a number for `*` and `/`, and
 * otherwise a vector. `fallback` has all cases. V8 removes the temporary vectors of a formula only
 * while its methods fit one inlining budget, and `clone().add()` takes twice as much of that.
 */
function writeShortBody(
  rule: Descriptions.Rule,
  kind: string,
  components: readonly string[],
  kinds: Kinds,
  fallback: string,
): string {
  const operands = rule.takes![0] === kind ? /\$[ab]/g : /\$a/g
  const values = components.map((name) => rule.component!.replace(operands, `$&.${name}`))
  const test = writeTest(rule, kinds)
  const likely = rule.inPlace
    ? writeCase(test, rule.code)
    : writeCase(`${test} && this.constructor === ${kind}`, `new ${kind}(${values.join(', ')})`)
  return `{\n${likely}${writeCase(undefined, `${fallback}.call(this, b)`)}  }`
}

function renderModule(description: Descriptions.Description) {
  const { name, kinds, classes, helpers = {} } = description
  const declarations = Object.entries(helpers).map(([helper, [parameters, ...lines]]) =>
    fill(withoutTypes(`function ${helper}(${parameters}) {\n  ${lines.join('\n  ')}\n}\n`)),
  )
  const tables = Object.entries(classes).map(([kind, { rules, components }]) => {
    if (components) declarations.push(`const { ${kind} } = library\n`)
    const methods = [...Map.groupBy(rules, ({ key }) => key)].map(([key, group], index) => {
      const body = writeBody(key, group, kinds)
      const likelyKind = /^[-+]/.test(key) ? kind : 'number'
      const likely = group.find(({ takes, component }) => component && takes?.[0] === likelyKind)
      if (!components || !likely) return `'${key}'(b) ${body}`
      const fallback = `dispatch${kind}_${index}`
      declarations.push(`function ${fallback}(b) ${body}\n`)
      return `'${key}'(b) ${writeShortBody(likely, kind, components, kinds, fallback)}`
    })
    return `${kind}: {\n  ${methods.join(',\n  ')},\n},\n`
  })
  const names = Object.keys(classes).map((kind) => `'${kind}'`)
  const instanceTest = Object.keys(classes)
    .map((kind) => kinds[kind])
    .join(' || ')
  return `// Written by scripts/preset-methods.ts from the description of the ${name} preset.
// @ts-nocheck
import type { GeneratedPreset } from '../install.js'

export const preset: GeneratedPreset<${names.join(' | ')}> = {
isInstance: (b, library) => ${fill(instanceTest)},
copyRemedy: ${JSON.stringify(writeCopyRemedy(description))},
createMethods(decline, library) {
${declarations.join('')}return {
${tables.join('')}}
},
}
`
}

rmSync(FOLDER, { recursive: true, force: true })
mkdirSync(FOLDER)
for (const [name, description] of PRESETS) {
  writeFileSync(new URL(`${name}.ts`, FOLDER), renderModule(description))
}
