const ASCII_WORD = Uint8Array.from({ length: 128 }, (_, char) =>
  Number(/[\w$#\\]/.test(String.fromCharCode(char))),
)

/** Part of a name, a keyword or a number. */
export function isWordChar(char: number): boolean {
  return char < 128 ? ASCII_WORD[char] === 1 : char >= 128 && !/\s/.test(String.fromCharCode(char))
}

export function skipWord(code: string, offset: number): number {
  while (isWordChar(code.charCodeAt(offset))) offset++
  return offset
}

/** The end of the string that opens at `start`, or of its line if it is not closed. */
export function skipString(code: string, start: number): number {
  let end = start + 1
  while (end < code.length) {
    const char = code[end++]
    if (char === code[start] || char === '\n') break
    if (char === '\\') end += code.startsWith('\r\n', end) ? 2 : 1
  }
  return end
}

export function skipRegex(code: string, start: number): { end: number; isClosed: boolean } {
  let inClass = false
  let end = start + 1
  for (; end < code.length && code[end] !== '\n'; end++) {
    const char = code[end]
    if (char === '\\') end++
    else if (char === '[' || char === ']') inClass = char === '['
    else if (char === '/' && !inClass) return { end: skipWord(code, end + 1), isClosed: true }
  }
  return { end, isClosed: false }
}
