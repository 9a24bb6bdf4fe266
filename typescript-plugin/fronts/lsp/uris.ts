/**
 * TypeScript takes only `file:///path` for a file on the disk. Some clients write `file:/path`,
 * so messages are respelt on their way in, and back on their way out.
 */
export class Spellings {
  readonly #theirs = new Map<string, string>()

  fromEditor<Message>(message: Message): Message {
    return respelt(message, (uri) => {
      const usual = uri.startsWith('file:///') || !URL.canParse(uri) ? uri : new URL(uri).href
      if (usual !== uri) this.#theirs.set(usual, uri)
      return usual
    })
  }

  toEditor<Message>(message: Message): Message {
    if (this.#theirs.size === 0) return message
    return respelt(message, (uri) => this.#theirs.get(uri) ?? uri)
  }
}

/** A URI is the value of a key that says so, or is itself the key of a file's edits. */
function respelt(value: any, respell: (uri: string) => string, key = ''): any {
  const ofFile = (text: string) => (/^file:/i.test(text) ? respell(text) : text)
  if (typeof value === 'string') return /uri$/i.test(key) ? ofFile(value) : value
  if (typeof value !== 'object' || value === null) return value
  if (Array.isArray(value)) return value.map((item) => respelt(item, respell))
  return Object.fromEntries(
    Object.entries(value).map(([name, part]) => [ofFile(name), respelt(part, respell, name)]),
  )
}
