/** Characters that drive a terminal, reorder the text around them, or may not stand in XML. */
const CONTROLS = /[\p{Cc}\p{Cs}\p{Bidi_Control}\u2028\u2029\uFEFF\uFFFE\uFFFF]/gu

export function escapeControls(text: string): string {
  return text.replace(CONTROLS, (char) => `\\u${char.charCodeAt(0).toString(16).padStart(4, '0')}`)
}

/** Numbers and symbols are keys too. */
export function quote(key: PropertyKey): string {
  return escapeControls(JSON.stringify(String(key)))
}

/** A key as people see it: bare, or as a JSON string where bare would hide or mimic something. */
export function labelOf(name: PropertyKey): string {
  const key = String(name)
  const isPlain = escapeControls(key) === key && !/^$|^\s|\s$|\s\s|^".*"$/.test(key)
  return isPlain ? key : quote(key)
}

/** For the text and the attributes of HTML and SVG. */
export const escapeMarkup = (text: string): string =>
  text.replace(/[<>&"']/g, (char) => `&#${char.charCodeAt(0)};`)
