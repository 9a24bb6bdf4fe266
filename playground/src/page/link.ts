// A draft travels in the fragment, which no server sees: JSON, deflated, in URL-safe base64.
import type { Draft } from '../protocol.js'

/** A short link can inflate to more than a tab can hold. */
const MAX_BYTES = 1_000_000

export interface Linked {
  source: string
  options: Record<string, unknown>
}

export async function pack(draft: Draft): Promise<string> {
  const stream = new Blob([JSON.stringify(draft)]).stream()
  const deflated = new Response(stream.pipeThrough(new CompressionStream('deflate')))
  const bytes = new Uint8Array(await deflated.arrayBuffer())
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''))
  return base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '')
}

/** Gives nothing for a link that is damaged or too large. */
export async function unpack(packed: string): Promise<Linked | undefined> {
  let size = 0
  const bounded = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, output) {
      size += chunk.length
      if (size > MAX_BYTES) output.error(new RangeError('The link is too large.'))
      else output.enqueue(chunk)
    },
  })
  try {
    const binary = atob(packed.replaceAll('-', '+').replaceAll('_', '/'))
    const stream = new Blob([Uint8Array.from(binary, (char) => char.charCodeAt(0))]).stream()
    const inflated = stream.pipeThrough(new DecompressionStream('deflate')).pipeThrough(bounded)
    const { source, options } = await new Response(inflated).json()
    return typeof source === 'string' ? { source, options: Object(options) } : undefined
  } catch {
    return undefined
  }
}
