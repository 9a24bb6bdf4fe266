import { packages } from './packages.js'

const pages = {
  'index.html': ['theme'],
  'booking.html': ['calendar'],
  'report.html': ['charts', 'forms'],
} as const

for (const [page, wanted] of Object.entries(pages)) {
  // Every package that the page needs, once, after those that it depends on.
  const order = packages.plan(wanted)
  const filesOf = packages.getMany(order, { locale: 'en' })
  const files = order.flatMap((name) => filesOf[name])
  console.log(`${page}: ${files.join(' ')}`)
}
