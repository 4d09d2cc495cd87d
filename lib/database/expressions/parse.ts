import { entryOf } from '../../generate/descriptors/codec.js'
import { folded } from './evaluate.js'
import { call, type Expression } from './expression.js'
import { isWord, type Spelling, type Token, tokensOf } from './tokens.js'

/** What a name in an expression stands for, if it is a column. */
export type Scope = (name: string) => Expression | undefined

/** The operators between two operands, the loosest first. Any other sign binds as `||` does. */
const LEVELS = [
  'or xor',
  'and',
  'not',
  'is isnull notnull',
  '= == <> != <=> < <= > >= in between like ilike glob regexp rlike',
  '||',
  '+ -',
  '* / % mod div',
]
const levelOf = (operator: string): number => LEVELS.findIndex((level) => level.split(' ').includes(operator))
const [NOT, IS, COMPARISON, OTHER] = ['not', 'is', '=', '||'].map(levelOf)

const SYNONYMS: Record<string, string> = {
  '==': '=',
  '!=': '<>',
  '<=>': 'same',
  '~~': 'like',
  '~~*': 'ilike',
  regexp: '~',
  rlike: '~',
  mod: '%',
  lcase: 'lower',
  ucase: 'upper',
}
const CONSTANTS = { null: null, true: true, false: false }
const TYPE_WORDS = ['varying', 'precision', 'with', 'without', 'time', 'zone']
/** Within a call's brackets, these stand for a comma or for nothing. */
const FILLERS = [',', 'from', 'for', 'both']

class Parser {
  private at = 0

  constructor(
    private readonly tokens: readonly Token[],
    private readonly scope: Scope,
  ) {}

  private take(...words: string[]): boolean {
    const isThere = isWord(this.tokens[this.at], ...words)
    if (isThere) this.at++
    return isThere
  }

  private expect(word: string): void {
    if (!this.take(word)) throw new SyntaxError(`Expected ${word}`)
  }

  whole(): Expression {
    const expression = this.expression()
    if (this.at < this.tokens.length) throw new SyntaxError('Expected the end')
    return expression
  }

  private list(close: string): Expression[] {
    const items: Expression[] = []
    while (!this.take(close)) if (!this.take(...FILLERS)) items.push(this.expression())
    return items
  }

  private typeName(): Expression {
    let name = this.tokens[this.at++].text.toLowerCase()
    for (;;) {
      if (this.take('.')) name = this.tokens[this.at++].text
      else if (this.take('(')) this.list(')')
      else if (this.take('[') && this.take(']')) name += '[]'
      else if (!this.take(...TYPE_WORDS)) return { value: name }
    }
  }

  /** As `case(condition, result, …, otherwise)`. */
  private cases(): Expression {
    const subject = isWord(this.tokens[this.at], 'when') ? undefined : this.expression()
    const args: Expression[] = []
    while (this.take('when')) {
      const condition = this.expression()
      this.expect('then')
      args.push(subject ? call('=', subject, condition) : condition, this.expression())
    }
    args.push(this.take('else') ? this.expression() : { value: null })
    this.expect('end')
    return call('case', ...args)
  }

  private called(name: string): Expression {
    if (name !== 'cast') return folded(call(entryOf(SYNONYMS, name) ?? name, ...this.list(')')))
    const operand = this.expression()
    this.expect('as')
    const type = this.typeName()
    this.list(')')
    return folded(call('cast', operand, type))
  }

  private named(first: Token): Expression {
    let { text } = first
    while (this.take('.')) text = this.tokens[this.at++].text
    if (this.take('(')) return this.called(text.toLowerCase())
    if (first.kind === 'word' && Object.hasOwn(CONSTANTS, text.toLowerCase()))
      return { value: CONSTANTS[text.toLowerCase() as 'null'] }
    // SQLite takes a quoted name that is no column for text.
    return this.scope(text) ?? (first.kind === 'name' ? { value: text } : call(text.toLowerCase()))
  }

  private primary(): Expression {
    if (this.take('not', '!')) return call('not', this.expression(NOT))
    if (this.take('-')) return folded(call('-', { value: 0 }, this.operand()))
    if (this.take('+')) return this.operand()
    if (this.take('case')) return this.cases()
    if (this.take('(')) {
      const items = this.list(')')
      return items.length === 1 ? items[0] : call('row', ...items)
    }
    if (isWord(this.tokens[this.at], 'array') && isWord(this.tokens[this.at + 1], '[')) {
      this.at += 2
      return folded(call('array', ...this.list(']')))
    }
    const token = this.tokens[this.at++]
    if (!token || token.kind === 'sign') throw new SyntaxError('Expected a value')
    if (token.kind === 'text') return { value: token.text }
    return token.kind === 'number' ? { value: Number(token.text) } : this.named(token)
  }

  private operand(): Expression {
    for (let operand = this.primary(); ;) {
      if (this.take('::')) operand = folded(call('cast', operand, this.typeName()))
      else if (this.take('collate'))
        operand = isWord(this.tokens[this.at++], 'nocase') ? call('lower', operand) : operand
      else if (this.take('[')) operand = call('item', operand, ...this.list(']'))
      else return operand
    }
  }

  private afterIs(left: Expression): Expression {
    const isNegated = this.take('not')
    const isDistinct = this.take('distinct') && this.take('from')
    // MariaDB drops the first brackets of `(a IS NULL) <> (b IS NULL)`.
    const isConstant = isWord(this.tokens[this.at], ...Object.keys(CONSTANTS))
    const same = call('same', left, isConstant ? this.operand() : this.expression(IS))
    return isNegated === isDistinct ? same : call('not', same)
  }

  private binary(operator: string, left: Expression, level: number): Expression {
    if (operator === 'is') return this.afterIs(left)
    if (operator === 'isnull') return call('same', left, { value: null })
    if (operator === 'notnull') return call('not', call('same', left, { value: null }))
    if (operator.startsWith('!~')) return call('not', this.binary(operator.slice(1), left, level))
    if (operator === 'in' && this.take('(')) return call('in', left, folded(call('array', ...this.list(')'))))
    const name = entryOf(SYNONYMS, operator) ?? operator
    const right = this.expression(level)
    if (operator === 'between' && this.take('and'))
      return call('and', call('>=', left, right), call('<=', left, this.expression(level)))
    if (name === '=' && 'call' in right && right.call === 'any') return call('in', left, right.args[0])
    if (name === '<>' && 'call' in right && right.call === 'all') return call('not', call('in', left, right.args[0]))
    return folded(call(name, left, right))
  }

  /** Reads operators that bind more tightly than `floor`. */
  private expression(floor = -1): Expression {
    for (let left = this.operand(); ;) {
      const isNegated = isWord(this.tokens[this.at], 'not')
      const token = this.tokens[this.at + Number(isNegated)]
      const operator = token?.text.toLowerCase()
      const isOtherSign = token?.kind === 'sign' && !'(),[]'.includes(operator)
      const known = token?.kind === 'word' || isOtherSign ? levelOf(operator) : -1
      const level = isNegated ? COMPARISON : known < 0 && isOtherSign ? OTHER : known
      if (level <= floor) return left
      this.at += 1 + Number(isNegated)
      const made = this.binary(operator, left, level)
      left = isNegated ? call('not', made) : made
    }
  }
}

/** What it can't read becomes a call of no known function, on the columns that the text names. */
export function parse(sql: string, spelling: Spelling, scope: Scope): Expression {
  const tokens = tokensOf(sql, spelling)
  try {
    return new Parser(tokens, scope).whole()
  } catch {
    const names = tokens.filter(({ kind }) => kind === 'word' || kind === 'name')
    return call('', ...names.flatMap(({ text }) => scope(text) ?? []))
  }
}
