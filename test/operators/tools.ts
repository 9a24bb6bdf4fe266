import { createRequire } from 'node:module'
import { join } from 'node:path'
import { install } from '../../scripts/install.ts'

export const TOOLS = join(import.meta.dirname, 'tools')

install(TOOLS)
export const tool = createRequire(join(TOOLS, 'package.json'))
