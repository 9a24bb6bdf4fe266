import { randomUUID } from 'node:crypto'
import { once } from 'node:events'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { readFields, sign } from './digest.js'

const PASSWORDS = new Map([['guest', 'open sesame']])

/** Serves on a free loopback port. Each challenge is good for `lifetime` milliseconds. */
export async function startServer(lifetime: number) {
  const expiries = new Map<string, number>()
  const server = createServer(({ url, headers }, reply) => {
    const fields = readFields(headers.authorization)
    const password = PASSWORDS.get(fields.username)
    const isFresh = Date.now() < (expiries.get(fields.nonce) ?? 0)
    if (password && isFresh && fields.uri === url && fields.response === sign(fields, password)) {
      reply.end(`${url} for ${fields.username}`)
      return
    }
    const nonce = randomUUID()
    expiries.set(nonce, Date.now() + lifetime)
    console.log(`server: challenge ${expiries.size}`)
    const challenge = `Digest realm="reports", qop="auth", algorithm=SHA-256, nonce="${nonce}"`
    reply.writeHead(401, { 'www-authenticate': challenge }).end()
  })
  await once(server.listen(0, '127.0.0.1'), 'listening')
  console.log('server: started')

  return {
    origin: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    async stop() {
      await once(server.close(), 'close')
      console.log('server: stopped')
    },
  }
}
