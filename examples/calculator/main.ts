import { readFileSync } from 'node:fs'
import {
  bind,
  explain,
  failedNode,
  getSettled,
  solve,
  tabulate,
  type Explanation,
} from 'unplugin-formula/graph'
import { open } from 'unplugin-formula/live'
import { household, type Household } from './household.js'
import { money } from './money.js'

const params: Household = JSON.parse(readFileSync(new URL('params.json', import.meta.url), 'utf8'))
const { nodes, compiled } = household.describe()
console.log(`A graph of ${nodes.length} nodes from four files (compiled: ${compiled})`)
const figures = household.getMany(['tax', 'net', 'home.payment', 'car.payment', 'left'], params)
for (const [key, amount] of Object.entries(figures)) {
  console.log(key.padEnd(13) + amount.toFixed(2).padStart(9))
}

function show({ key, label, value, deps }: Explanation, indent = ''): void {
  console.log(`${indent}${label} (${key}): ${value}`)
  for (const dep of deps) if (dep.label) show(dep, `${indent}  `)
}
console.log('\nHow the total came about:')
show(explain(household, 'left', params))

// Tax and the car do not depend on the mortgage rate, so they are worked out once.
const { homePercent: _, ...fixed } = params
const homePercent = [0, 4, 8]
const left = tabulate(bind(household, fixed), 'left', { homePercent }).map((sum) => sum.toFixed(2))
console.log(`\nLeft each month at ${homePercent.join('%, ')}%: ${left.join(', ')}`)

const highest = solve(household, 'left', 1500, 'homePercent', params, { between: [0, 20] })
console.log(`At ${highest}%, 1500 is left`)

const live = open(household, params)
const end = live.override('allowance', money(15_000))
console.log(`With an allowance of 15000, the tax would be ${live.get('tax')}`)
end()
live.update({ business: true, books: { sales: '30000', costs: '12000' } })
console.log(`With a business, it is ${live.get('tax')}`)

console.log('\nWith a business and no books:')
const settled = getSettled(household, ['payments', 'left'], { ...params, business: true })
for (const [key, record] of Object.entries(settled)) {
  if (record.status === 'fulfilled') console.log(`${key} is ${record.value}`)
  else console.log(`${key} failed in ${failedNode(record.reason)}: ${record.reason.message}`)
}
