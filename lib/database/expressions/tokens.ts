export interface Token {
  /** A `word` is a keyword or a bare name, and a `name` a quoted one. */
  readonly kind: 'word' | 'name' | 'text' | 'number' | 'sign'
  readonly text: string
  readonly start: number
  readonly end: number
}

/** How a dialect writes text and names. */
export interface Spelling {
  readonly hasBackslashes?: boolean
  readonly hasBracketNames?: boolean
}

const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t', 0: '\0', '%': '\\%', _: '\\_' }
const unescaped = (text: string): string =>
  text.replace(/''|\\([^])/g, (_, letter = "'") => ESCAPES[letter as string] ?? letter)
const unquoted = (text: string): string => text.slice(1, -1).replaceAll(text[0].repeat(2), text[0])

type Reader = readonly [pattern: RegExp, kind?: Token['kind'], read?: (text: string) => string]

const readersFor = ({ hasBackslashes, hasBracketNames }: Spelling): Reader[] => [
  [/\s+|--.*|\/\*[^]*?\*\//y],
  [/E'(?:[^'\\]|''|\\[^])*'/iy, 'text', (text) => unescaped(text.slice(2, -1))],
  hasBackslashes
    ? [/(?:_\w+)?'(?:[^'\\]|''|\\[^])*'/y, 'text', (text) => unescaped(text.slice(text.indexOf("'") + 1, -1))]
    : [/'(?:[^']|'')*'/y, 'text', unquoted],
  [/"(?:[^"]|"")*"|`(?:[^`]|``)*`/y, 'name', unquoted],
  ...(hasBracketNames ? [[/\[[^\]]*\]/y, 'name', (text) => text.slice(1, -1)] satisfies Reader] : []),
  [/(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?/iy, 'number'],
  [/[\p{L}_][\p{L}\d_$]*/uy, 'word'],
  [/::|<=>|<[=>]|[>!=]=|!?~~?\*?|\|\||->>?|#>>?|@>|<@|&&|<<|>>|\?[|&]|[^]/y, 'sign'],
]

export function tokensOf(sql: string, spelling: Spelling): Token[] {
  const readers = readersFor(spelling)
  const tokens: Token[] = []
  for (let start = 0; start < sql.length;) {
    const [pattern, kind, read = String] = readers.find(([each]) =>
      Object.assign(each, { lastIndex: start }).test(sql),
    )!
    const end = pattern.lastIndex
    if (kind) tokens.push({ kind, text: read(sql.slice(start, end)), start, end })
    start = end
  }
  return tokens
}

export const isWord = (token: Token | undefined, ...words: string[]): boolean =>
  (token?.kind === 'word' || token?.kind === 'sign') && words.includes(token.text.toLowerCase())

/** The items of the list whose bracket opens at a token, and the place after its end. */
export function listAt(tokens: readonly Token[], open: number): { items: Token[][]; next: number } {
  const items: Token[][] = [[]]
  let at = open + 1
  for (let depth = 0; at < tokens.length && !(depth === 0 && isWord(tokens[at], ')')); at++) {
    depth += Number(isWord(tokens[at], '(')) - Number(isWord(tokens[at], ')'))
    if (depth === 0 && isWord(tokens[at], ',')) items.push([])
    else items.at(-1)!.push(tokens[at])
  }
  return { items, next: at + 1 }
}

export const sourceOf = (sql: string, tokens: readonly Token[]): string =>
  sql.slice(tokens[0]?.start, tokens.at(-1)?.end ?? 0)
