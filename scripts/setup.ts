// Lets each npm script work alone on a fresh clone.
import { install } from './install.ts'
import { ROOT } from './paths.ts'

install(ROOT)
await import('./build.ts')
