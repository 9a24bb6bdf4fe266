import { isWordChar, skipRegex, skipString, skipWord } from './characters.js'
import type { Dialect } from './dialect.js'

/**
 * How a token affects the depth of the syntax tree, which is all that `checkDepth` needs to know.
 */
export type TokenKind =
  | 'open' // a bracket, `${`, or a JSX element
  | 'close'
  | 'closeHead' // the `)` of `if (…)` and the like
  | 'operand'
  | 'string'
  | 'link' // `.name`, a tagged template, TypeScript's `!`
  | 'prefix'
  | 'power'
  | 'binary'
  | 'right' // `=`, `=>`, `yield`: the rest of the expression lies inside it
  | 'question'
  | 'colon'
  | 'less'
  | 'greater'
  | 'comma'
  | 'semicolon'
  | 'control' // `if`, `for`, `with`
  | 'do'
  | 'while'
  | 'continuation' // `else`, `catch`, `finally`
  | 'keyword' // any other that starts a statement
  | 'modifier' // `async`, `function`, `class`

const words = (kind: TokenKind, list: string) =>
  list.split(' ').map((word) => [word, kind] as const)
const WORDS = new Map([
  ...words('prefix', 'typeof void delete await new keyof readonly infer'),
  ...words('binary', 'in instanceof as satisfies of'),
  ...words('right', 'yield extends'),
  ...words('control', 'if for with'),
  ...words('do', 'do'),
  ...words('while', 'while'),
  ...words('continuation', 'else catch finally'),
  ...words('keyword', 'return throw case default const let var export'),
  ...words('modifier', 'async function class'),
])

const SPACE = /(?:\s+|\/\/.*|\/\*[^]*?(?:\*\/|$)){1,64}/y
const PUNCTUATOR =
  /\.\.\.|=>|[=!]==?|<=|\+\+|--|\?\.(?!\d)|(?:\*\*|<<|&&|\|\||\?\?|[-+*/%&|^])=?|>>?>?=|[^]/y
const JSX_START =
  /<\s*(?:>|([\p{ID_Start}$_][\p{ID_Continue}$.:-]*)\s*(,|=|extends\s+[^=>\s]|>\s*\()?)/uy
const LINE_BREAK = /[\n\r\u2028\u2029]/

type Mode =
  'group' | 'head' | 'block' | 'object' | 'template' | 'tag' | 'typeArguments' | 'children'

/**
 * Splits code into tokens without recursion, skipping the text of strings, comments, regular
 * expressions, templates and JSX. It takes any input, and guesses where only a parser could know.
 */
export class Tokenizer {
  start = 0
  end = 0
  /** Whether a line ends between the previous token and this one. */
  onNewLine = false
  /** Whether the previous token could end an expression. */
  afterOperand = false
  readonly #code: string
  readonly #hasJsx: boolean
  readonly #hasTypes: boolean
  readonly #modes: Mode[] = []
  readonly #closingTags = new Map<string, number>()
  #previous: TokenKind = 'semicolon'
  #afterBlock = false
  #noRegexUntil = 0

  constructor(code: string, { language }: Dialect) {
    this.#code = code
    this.#hasJsx = language.endsWith('x')
    this.#hasTypes = language !== 'jsx'
    if (code.startsWith('#!')) this.end = code.search(/$/m)
  }

  next(): TokenKind | undefined {
    const previous = this.#previous
    this.afterOperand =
      previous === 'operand' ||
      previous === 'close' ||
      previous === 'link' ||
      previous === 'string' ||
      previous === 'greater'
    this.onNewLine = false
    const kind = this.#read()
    if (kind) this.#previous = kind
    return kind
  }

  opensBlock(): boolean {
    return this.#previous === 'open' && this.#modes.at(-1) === 'block'
  }

  #read(): TokenKind | undefined {
    const code = this.#code
    const mode = this.#modes.at(-1)
    if (mode === 'template') return this.#templateText()
    if (mode === 'children') return this.#jsxText()
    this.#skipSpace()
    const start = (this.start = this.end)
    if (start >= code.length) return undefined
    const afterBlock = this.#afterBlock
    this.#afterBlock = false
    if (mode === 'tag') return this.#tagToken()
    if (isWordChar(code.charCodeAt(start))) return this.#word()

    const char = code[this.end++]
    const expectsOperand = !this.afterOperand || afterBlock
    switch (char) {
      case '(':
        return this.#open(
          this.#previous === 'control' || this.#previous === 'while' ? 'head' : 'group',
        )
      case '[':
        return this.#open('group')
      case '{':
        return this.#open(
          OBJECT_MAY_FOLLOW.has(this.#previous) && !this.#afterArrow() ? 'object' : 'block',
        )
      case '`':
        return this.#open('template')
      case ')':
      case ']':
      case '}':
        this.#afterBlock = mode === 'block'
        return this.#modes.pop() === 'head' ? 'closeHead' : 'close'
      case ',':
        return 'comma'
      case ';':
        return 'semicolon'
      case ':':
        return 'colon'
      case '"':
      case "'":
        this.end = skipString(code, start)
        return 'string'
      case '/':
        if (expectsOperand && this.#skipRegex()) return 'operand'
        break
      case '<':
        if (mode === 'typeArguments') return this.#open(mode)
        if (expectsOperand && this.#startsJsx()) return this.#open('tag')
        break
      case '>':
        if (mode === 'typeArguments') return this.#closeAt(start)
    }
    return this.#punctuator()
  }

  #afterArrow(): boolean {
    return /=>\s*$/.test(this.#code.slice(Math.max(0, this.start - 8), this.start))
  }

  #open(mode: Mode): TokenKind {
    this.#modes.push(mode)
    return 'open'
  }

  #skipSpace(): void {
    const code = this.#code
    for (;;) {
      const char = code.charCodeAt(this.end)
      if (char === 32 || char === 9) this.end++
      else if (char === 10) {
        this.end++
        this.onNewLine = true
      } else if (char > 32 && char < 128 && char !== 47) return
      else {
        SPACE.lastIndex = this.end
        const skipped = SPACE.exec(code)?.[0]
        if (!skipped) return
        this.onNewLine ||= LINE_BREAK.test(skipped)
        this.end += skipped.length
      }
    }
  }

  #word(): TokenKind {
    this.end = skipWord(this.#code, this.end)
    const length = this.end - this.start
    const kind = length > 1 && length <= 10 && WORDS.get(this.#code.slice(this.start, this.end))
    if (!kind || (kind === 'binary' && !this.afterOperand)) return 'operand'
    // In `for await (`, the bracket still opens the loop's head. In `(): void`, `void` is a type
    // and no operator.
    if (kind === 'prefix' && this.#previous === 'control') return 'control'
    const isType =
      this.#hasTypes &&
      /^void[ \t]*(?:[\r\n/]|$)/.test(this.#code.slice(this.start, this.start + 8))
    return isType && this.#previous !== 'prefix' ? 'operand' : kind
  }

  #skipRegex(): boolean {
    if (this.start < this.#noRegexUntil) return false
    const { end, isClosed } = skipRegex(this.#code, this.start)
    if (isClosed) this.end = end
    else this.#noRegexUntil = end
    return isClosed
  }

  #punctuator(): TokenKind {
    PUNCTUATOR.lastIndex = this.start
    const text = PUNCTUATOR.exec(this.#code)![0]
    this.end = this.start + text.length
    switch (text) {
      case '.':
      case '?.':
        this.#skipSpace()
        this.end = skipWord(this.#code, this.end)
        return 'link'
      case '?':
        return 'question'
      case '<':
        return this.#hasTypes ? 'less' : 'binary'
      case '>':
        return this.#hasTypes ? 'greater' : 'binary'
      case '++':
      case '--':
      case '!':
        return this.afterOperand && !this.onNewLine ? 'link' : 'prefix'
      case '**':
        return 'power'
      case '~':
      case '@':
      case '...':
        return 'prefix'
      default:
        if (text === '=>' || /^(?:[^=!<>]*|<<|>>>?)=$/.test(text)) return 'right'
        return this.afterOperand ? 'binary' : 'prefix'
    }
  }

  #templateText(): TokenKind | undefined {
    const code = this.#code
    for (let i = this.end; i < code.length; i++) {
      if (code[i] === '\\') i++
      else if (code[i] === '`') return this.#closeAt(i)
      else if (code[i] === '$' && code[i + 1] === '{') return this.#openAt(i + 1, 'group')
    }
    return undefined
  }

  /** In TSX, `<T,>`, `<T extends U>` and `<T>(` with no `</T>` to come are type parameters. */
  #startsJsx(): boolean {
    JSX_START.lastIndex = this.start
    const match = this.#hasJsx && JSX_START.exec(this.#code)
    if (!match) return false
    const [, name, next] = match
    if (!this.#hasTypes || !name) return true
    if (!next) return name !== 'const'
    if (next[0] !== '>') return false
    if (!this.#closingTags.has(name))
      this.#closingTags.set(name, this.#code.lastIndexOf(`</${name}`))
    return this.#closingTags.get(name)! > this.start
  }

  #tagToken(): TokenKind {
    const code = this.#code
    const char = code[this.end++]!
    if (char === '{') return this.#open('group')
    if (char === '<') return this.#open(code[this.start - 1] === '=' ? 'tag' : 'typeArguments')
    if (char === '/' && code[this.end] === '>') return this.#closeAt(this.end)
    if (char === '>') this.#modes[this.#modes.length - 1] = 'children'
    else if (char === '"' || char === "'")
      this.end = code.indexOf(char, this.end) + 1 || code.length
    else this.end = skipWord(this.#code, this.end)
    return char === '.' ? 'link' : 'comma'
  }

  #jsxText(): TokenKind | undefined {
    const code = this.#code
    for (let i = this.end; i < code.length; i++) {
      const char = code[i]
      if (char === '{') return this.#openAt(i, 'group')
      if (char === '<' && code[i + 1] !== '/') return this.#openAt(i, 'tag')
      if (char === '<') return this.#closeAt(Math.max(i, code.indexOf('>', i)))
      // `>` and `}` cannot occur in JSX text, so this was not an element after all.
      if (char === '>' || char === '}') return this.#closeAt(i - 1)
    }
    return undefined
  }

  #openAt(offset: number, mode: Mode): TokenKind {
    this.start = offset
    this.end = offset + 1
    // A sibling element does not continue the one before it, so it adds no depth.
    this.afterOperand = false
    return this.#open(mode)
  }

  #closeAt(offset: number): TokenKind {
    this.start = offset
    this.end = offset + 1
    this.#modes.pop()
    return 'close'
  }
}

const OBJECT_MAY_FOLLOW = new Set<TokenKind>([
  'prefix',
  'binary',
  'right',
  'question',
  'comma',
  'keyword',
])
