import { createHash } from 'node:crypto'

export type Fields = Record<string, string>

const hash = (...parts: string[]) => createHash('sha256').update(parts.join(':')).digest('hex')

/** The `response` field of HTTP digest authentication (RFC 7616), for a GET. */
export function sign({ username, realm, uri, nonce, nc, cnonce }: Fields, password: string) {
  return hash(hash(username, realm, password), nonce, nc, cnonce, 'auth', hash('GET', uri))
}

export function readFields(header?: string | null): Fields {
  const fields = [...(header ?? '').matchAll(/(\w+)=(?:"([^"]*)"|([^\s,]+))/g)]
  return Object.fromEntries(fields.map(([, name, quoted, bare]) => [name, quoted ?? bare]))
}
