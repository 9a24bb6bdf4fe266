import { sha256 } from '@noble/hashes/sha2.js'

export function createHash(algorithm: string) {
  if (algorithm !== 'sha256') throw new Error(`The playground has no ${algorithm}.`)
  const state = sha256.create()
  const hash = {
    update(text: string) {
      state.update(new TextEncoder().encode(text))
      return hash
    },
    digest: (encoding: BufferEncoding) => Buffer.from(state.digest()).toString(encoding),
  }
  return hash
}
