import { setTimeout as wait } from 'node:timers/promises'
import { open } from 'unplugin-formula/live'
import { LIFETIME, services } from './services.js'

await using live = open(services, { user: 'guest', password: 'open sesame', path: '/monday' })

// The first request starts what it needs.
console.log(await live.get('page'))

// The second reuses the server, the client and the challenge.
live.update({ path: '/tuesday' })
console.log(await live.get('page'))

// By the third, the challenge has expired and is fetched again.
await wait(LIFETIME)
live.update({ path: '/wednesday' })
console.log(await live.get('page'))

live.update({ password: 'a guess' })
console.log(await live.get('page').catch(String))

// Leaving the scope stops the client, and then the server.
