import { randomUUID } from 'node:crypto'
import { once } from 'node:events'
import { Agent, get, type IncomingMessage } from 'node:http'
import { text } from 'node:stream/consumers'
import { sign, type Fields } from './digest.js'

/** Keeps its connections open until it is stopped. */
export function startClient(origin: string) {
  const agent = new Agent({ keepAlive: true })
  console.log('client: started')
  return {
    async get(path: string, headers: Fields, signal: AbortSignal) {
      const request = get(origin + path, { agent, headers, signal })
      const [reply] = (await once(request, 'response')) as [IncomingMessage]
      return { status: reply.statusCode, headers: reply.headers, body: await text(reply) }
    },
    stop() {
      agent.destroy()
      console.log('client: stopped')
    },
  }
}

/** Gives the function that makes each request's Authorization header from one challenge. */
export function answer({ realm, nonce }: Fields, username: string, password: string) {
  let count = 0
  return (uri: string) => {
    const nc = (++count).toString(16).padStart(8, '0')
    const fields = { username, realm, uri, nonce, cnonce: randomUUID() }
    const response = sign({ ...fields, nc }, password)
    const quoted = Object.entries({ ...fields, response }).map(
      ([name, value]) => `${name}="${value}"`,
    )
    return `Digest ${quoted.join(', ')}, nc=${nc}, qop=auth, algorithm=SHA-256`
  }
}
