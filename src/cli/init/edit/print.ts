/** How a file is written, so that what is added looks like the rest. */
export interface Style {
  isJson: boolean
  quote: string
  indent: string
  newline: string
  semicolon: string
}

/** Source text, where a plain string would be printed in quotes. */
export class Code {
  constructor(readonly text: string) {}
}

const WIDTH = 80

export function styleOf(text: string, isJson: boolean): Style {
  const code = text.replace(/^\s*(?:\/\/.*|\/\*[^]*?\*\/)/gm, '')
  return {
    isJson,
    quote: isJson ? '"' : (/['"]/.exec(code)?.[0] ?? "'"),
    indent: /^(?:\t| +)(?=\S)/m.exec(code)?.[0] ?? '  ',
    newline: /\r?\n/.exec(text)?.[0] ?? '\n',
    semicolon: /;\s*$/m.test(code) ? ';' : '',
  }
}

/** An item of an array or, with a key, of an object. With no margin it stays on one line. */
export function printItem(key: string | undefined, value: unknown, style: Style, margin?: string) {
  if (key === undefined) return print(value, style, margin)
  const name = style.isJson || !/^[a-z_$][\w$]*$/i.test(key) ? print(key, style) : key
  return `${name}: ${print(value, style, margin, name.length + 2)}`
}

export function print(value: unknown, style: Style, margin?: string, taken = 0): string {
  if (value instanceof Code) {
    const indented = value.text.replaceAll('\t', style.indent)
    return indented.replaceAll('\n', style.newline + (margin ?? ''))
  }
  if (value instanceof RegExp) return String(value)
  if (typeof value === 'string' && style.quote === "'") {
    const escaped = JSON.stringify(value).slice(1, -1)
    return `'${escaped.replace(/\\.|'/g, (part) => ({ '\\"': '"', "'": "\\'" })[part] ?? part)}'`
  }
  if (typeof value !== 'object' || value === null) return JSON.stringify(value)

  const isArray = Array.isArray(value)
  const items = (inner?: string) =>
    Object.entries(value).map(([key, item]) =>
      printItem(isArray ? undefined : key, item, style, inner),
    )
  const flat = items().join(', ')
  const line = isArray ? `[${flat}]` : flat ? `{ ${flat} }` : '{}'
  if (margin === undefined || !flat) return line
  // A nested JSON object gets one key on each line, as package managers write it.
  const isTable = style.isJson && !isArray && (taken > 0 || margin === '')
  if (!isTable && margin.length + taken + line.length < WIDTH) return line

  const inner = margin + style.indent
  const body = items(inner).join(`,${style.newline}${inner}`) + (style.isJson ? '' : ',')
  return [line[0], inner + body, margin + line.at(-1)].join(style.newline)
}
