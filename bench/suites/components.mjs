import { spawnSync } from 'node:child_process'
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { install } from '../../scripts/install.ts'
import { linkPackage, timeCheck } from '../programs/checks.mjs'

const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url))
const TOOLS = pathOf('../../test/frameworks/tools')
const COMPONENTS = 100

const MONEY = `export class Money {
  constructor(readonly cents: number) {}
  plus(other: Money) { return new Money(this.cents + other.cents) }
  times(factor: number) { return new Money(this.cents * factor) }
`
const OPERATORS = `  [Symbol.for('+')](other: Money) { return this.plus(other) }
  [Symbol.for('*')](factor: number) { return this.times(factor) }
`

/** Each shows the one before it, and every tenth has a mistake. Unmarked, it calls the methods. */
function component(index, marked) {
  const plus = (a, b) => (marked ? `${a} + ${b}` : `${a}.plus(${b})`)
  const times = (a, b) => (marked ? `${a} * ${b}` : `${a}.times(${b})`)
  const inner = `Row${index - 1}`
  return `<script setup lang="ts">
${marked ? "'use operator overloading'" : ''}
import { computed, ref } from 'vue'
import { Money } from './money'
${index > 0 ? `import ${inner} from './${inner}.vue'` : ''}
const props = defineProps<{ price: Money; count: number }>()
const emit = defineEmits<{ paid: [total: Money] }>()
const tip = ref(new Money(${index}))
const net = computed(() => ${times('props.price', 'props.count')})
const gross = computed(() => ${plus('tip.value', times('net.value', '1.2'))})
const pages = computed(() => Math.ceil((props.count + 1) / 10) - 1)
</script>
<template>
  <ul v-if="count > 0 && pages < 5">
    <li v-for="n in count" :key="n" :class="{ odd: n % 2 }">{{ (${times('price', 'n')}).cents / 100 }}</li>
  </ul>
  <button @click="emit('paid', ${plus('gross', 'tip')})">{{ gross.${index % 10 ? 'cents' : 'euros'} }}</button>
  ${index > 0 ? `<${inner} :price="${plus('net', 'tip')}" :count="count - 1" @paid="tip = $event" />` : ''}
</template>
`
}

function vueProject(folder, marked) {
  const write = (name, text) => writeFileSync(join(folder, name), text)
  const compilerOptions = { strict: true, module: 'preserve', skipLibCheck: true, noEmit: true }
  mkdirSync(folder)
  write('tsconfig.json', JSON.stringify({ compilerOptions }))
  write('formula.config.json', '{ "templates": true }')
  write('money.ts', `${MONEY}${marked ? OPERATORS : ''}}\n`)
  for (let index = 0; index < COMPONENTS; index++)
    write(`Row${index}.vue`, component(index, marked))
  return folder
}

const command =
  (...args) =>
  (cwd) =>
    spawnSync(process.execPath, args, { cwd, encoding: 'utf8' })

export default [
  {
    name: `checking ${COMPONENTS} Vue components, all marked`,
    limit: 1.5,
    variants(folder) {
      install(TOOLS)
      linkPackage(folder)
      for (const name of ['typescript', 'vue', 'vue-tsc']) {
        symlinkSync(
          join(TOOLS, 'node_modules', name),
          join(folder, 'node_modules', name),
          'junction',
        )
      }
      const formula = command(pathOf('../../dist/cli.js'), 'check', '--no-cache')
      const vueTsc = command(join(TOOLS, 'node_modules/vue-tsc/bin/vue-tsc.js'))
      return {
        'formula check': timeCheck(formula, vueProject(join(folder, 'ours'), true)),
        'vue-tsc, unmarked': timeCheck(vueTsc, vueProject(join(folder, 'stock'), false)),
      }
    },
  },
]
