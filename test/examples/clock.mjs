// Time passes only while the program waits, so that nothing expires early on a busy machine.
import { syncBuiltinESMExports } from 'node:module'
import timers from 'node:timers/promises'

let now = Date.now()
Date.now = () => now
timers.setTimeout = async (milliseconds) => void (now += milliseconds)
syncBuiltinESMExports()
