'use computation graph'
import { createAsyncGraph } from 'unplugin-formula/graph'
import { answer, startClient } from './client.js'
import { readFields } from './digest.js'
import { startServer } from './server.js'

export const LIFETIME = 1000

export const services = createAsyncGraph<{ user: string; password: string; path: string }>()
  .define('server', () => startServer(LIFETIME), { dispose: (server) => server.stop() })
  .define('client', (_, { server }) => startClient(server.origin), {
    dispose: (client) => client.stop(),
  })
  .define(
    'challenge',
    async (_, { client }, { signal }) => {
      const { headers } = await client.get('/', {}, signal)
      return readFields(headers['www-authenticate'])
    },
    // Renewed well before the server stops accepting it.
    { cache: { ttl: LIFETIME / 2 } },
  )
  .define('authorize', ({ user, password }, { challenge }) => answer(challenge, user, password))
  .define('page', async ({ path }, { client, authorize }, { signal }) => {
    const { status, body } = await client.get(path, { authorization: authorize(path) }, signal)
    if (status !== 200) throw new Error(`${path} was refused with ${status}`)
    return body
  })
