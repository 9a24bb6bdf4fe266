// Splits the text of a loaded function into tokens, with each pair of brackets as one group.

/** A word, a sign or a literal, or else what stands between two brackets. */
export type Token = string | Group

export interface Group {
  /** `(`, `[` or `{`. A substitution in a template counts as `(`. */
  bracket: string
  tokens: Token[]
}

const SPACE = /(?:\s+|\/\/.*|\/\*[^]*?\*\/)*/y
const PLAIN = /[#\p{ID_Continue}$\\]+|(["'])(?:\\[^]|.)*?\1|=>|\.\.\.|\?\?|\?\.(?!\d)|\+\+|--|[^]/uy
const REGEXP = /\/(?:\\.|\[(?:\\.|[^\]\n])*\]|[^/\n])+\/\w*/y
const TEMPLATE_TEXT = /(?:\\[^]|[^\\])*?(?:`|\$\{)/y
/** After one of these a slash starts a regular expression, and elsewhere it divides. */
const BEFORE_OPERAND = /^(?:[-+*/%&|^!~<>=?:,;]|=>|\?\?|return|typeof|case|else|of|in|void)$/

/** Gives nothing for a text whose brackets do not pair up, as where a slash was misread. */
export function tokenise(text: string): Token[] | undefined {
  const open: (Group & { isInTemplate?: boolean })[] = [{ bracket: '', tokens: [] }]
  let at = 0
  const take = (pattern: RegExp) => {
    pattern.lastIndex = at
    const [found = ''] = pattern.exec(text) ?? []
    at += found.length
    return found
  }
  const enter = (bracket: string, isInTemplate: boolean) => {
    const group = { bracket, tokens: [], isInTemplate }
    open.at(-1)!.tokens.push(group)
    open.push(group)
  }
  const passTemplateText = () => {
    open.at(-1)!.tokens.push('`')
    if (take(TEMPLATE_TEXT).endsWith('{')) enter('(', true)
  }

  for (take(SPACE); at < text.length && open.length > 0; take(SPACE)) {
    const { tokens } = open.at(-1)!
    const last = tokens.at(-1) ?? ';'
    const token =
      (typeof last === 'string' && BEFORE_OPERAND.test(last) && take(REGEXP)) || take(PLAIN)
    if (token === '`') passTemplateText()
    else if ('([{'.includes(token)) enter(token, false)
    else if (!')]}'.includes(token)) tokens.push(token)
    else if (open.pop()!.isInTemplate) passTemplateText()
  }
  return open.length === 1 ? open[0]!.tokens : undefined
}

export const isGroup = (token: Token | undefined, bracket: string): token is Group =>
  typeof token === 'object' && token.bracket === bracket

/** The items of a list, such as parameters or the properties of a pattern. */
export function itemsOf({ tokens }: Group): Token[][] {
  const items: Token[][] = [[]]
  for (const token of tokens) {
    if (token === ',') items.push([])
    else items.at(-1)!.push(token)
  }
  return items.filter((item) => item.length > 0)
}
