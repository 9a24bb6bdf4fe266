import { diagnostic, type Diagnostic } from '../diagnostics/diagnostic.js'
import type { Dialect } from './dialect.js'
import { Tokenizer, type TokenKind } from './tokens.js'

export const LIMITS = { brackets: 1000, others: 2000, links: 24_000 }

// Brackets, nesting and chain links share one budget, the parser's stack. These are their rough
// costs, counted in links.
const BRACKET = LIMITS.links / LIMITS.brackets
const NESTING = LIMITS.links / LIMITS.others
/** The budget has a margin for the code around an expression that is just at a limit. */
const BUDGET = LIMITS.links + 10 * BRACKET

/** The depth of the tree within one pair of brackets, so far. */
class Level {
  /** Statements that enclose this one with no braces: `if (a) if (b)`, `else if`, labels. */
  statements = 0
  openDos = 0
  /** Operators whose right side is the rest of the expression, such as `=` and `=>`. */
  rights = 0
  openQuestions = 0
  angles = 0
  binaries = 0
  /** The operand being read: its prefix operators, its links and its deepest brackets. */
  prefixes = 0
  links = 0
  inner = 0
  deepestOperand = 0
  deepestExpression = 0

  constructor(
    /** What the levels around this one have used. */
    readonly outerNesting: number,
  ) {}

  get nesting(): number {
    return (this.statements + this.rights + this.prefixes) * NESTING + this.angles * BRACKET
  }

  get depth(): number {
    const operand = this.prefixes * NESTING + this.links + this.inner
    return (
      this.nesting -
      this.prefixes * NESTING +
      this.binaries +
      Math.max(operand, this.deepestOperand)
    )
  }

  endOperand(): void {
    const operand = this.prefixes * NESTING + this.links + this.inner
    this.deepestOperand = Math.max(this.deepestOperand, operand)
    this.prefixes = this.links = this.inner = 0
  }

  endExpression(): void {
    this.deepestExpression = Math.max(this.deepestExpression, this.depth)
    this.endOperand()
    this.rights = this.openQuestions = this.binaries = this.deepestOperand = 0
  }
}

/**
 * Refuses input that nests too deeply. oxc's parser recurses in native code, where a stack overflow
 * kills the whole process.
 */
export function checkDepth(code: string, dialect: Dialect): Diagnostic | undefined {
  const tokens = new Tokenizer(code, dialect)
  const outer: Level[] = []
  let level = new Level(0)
  let previous: TokenKind = 'semicolon'
  let afterBrace = false
  let mayBeLabel = false
  let closedAngle = false

  for (let kind = tokens.next(); kind; previous = kind, kind = tokens.next()) {
    const afterOperand: boolean = tokens.afterOperand && (previous !== 'greater' || closedAngle)
    const startsStatement: boolean =
      previous === 'semicolon' ||
      (afterOperand && (tokens.onNewLine || afterBrace) && MAY_START_STATEMENT.has(kind))
    if (startsStatement) {
      level.endExpression()
      level.angles = 0
      if (kind === 'while' && level.openDos > 0) level.openDos--
      else if (kind !== 'continuation') level.statements = 0
    }

    switch (kind) {
      case 'open':
        if (afterOperand) level.links++
        outer.push(level)
        level = new Level(level.outerNesting + level.nesting + BRACKET)
        break
      case 'close':
      case 'closeHead': {
        level.endExpression()
        const inner = level.deepestExpression + BRACKET
        level = outer.pop() ?? new Level(0)
        level.inner = Math.max(level.inner, inner)
        break
      }
      case 'link':
        level.links++
        break
      case 'prefix':
      case 'power':
        level.prefixes++
        break
      case 'less':
        level.angles++
        break
      case 'greater':
      case 'binary':
        closedAngle = kind === 'greater' && level.angles > 0
        if (closedAngle) level.angles--
        else if (!IN_TYPES.test(code.slice(tokens.start, tokens.end))) level.angles = 0
        level.endOperand()
        level.binaries++
        break
      case 'question':
        level.openQuestions++
        level.rights++
        break
      case 'right':
        level.rights++
        break
      case 'colon':
        if (level.openQuestions > 0) {
          level.openQuestions--
          // The `?` of `name?: T` was not a conditional.
          if (previous === 'question') level.rights--
        } else if (mayBeLabel) level.statements++
        level.endOperand()
        break
      case 'comma':
      case 'keyword':
        level.endExpression()
        break
      case 'do':
        level.openDos++
        level.statements++
        break
      case 'control':
      case 'while':
        level.statements++
    }

    afterBrace = kind === 'close' && code[tokens.start] === '}'
    mayBeLabel = kind === 'operand' && (startsStatement || BEFORE_LABEL.has(previous))
    if (level.outerNesting + level.depth > BUDGET) return refusal(level, tokens)
  }
  return undefined
}

const MAY_START_STATEMENT = new Set<TokenKind>([
  'operand',
  'string',
  'prefix',
  'control',
  'do',
  'while',
  'continuation',
  'keyword',
  'modifier',
])
const BEFORE_LABEL = new Set<TokenKind>(['colon', 'closeHead', 'continuation', 'do'])
const IN_TYPES = /^(?:[|&]|in|as)$/

function refusal(level: Level, { start, end }: Tokenizer): Diagnostic {
  const { brackets, others, links } = LIMITS
  return level.outerNesting + level.nesting > BUDGET / 2
    ? diagnostic('nesting-too-deep', { start, end }, { brackets, others })
    : diagnostic('chain-too-long', { start, end }, { links })
}
