import { transformSync } from 'esbuild'
import type { Comment, ParseResult, Statement } from 'oxc-parser'
import { type AnyNode, descendantsOf, lineFinder, parse } from '../../files/ast.js'
import { tryOr } from '../../generate/shapes/errors.js'
import type { CommentNode, ExampleNode } from '../../reflect/graph/module-graph.js'
import type { UpTo } from '../seeds/tests-and-readme.js'

/** The code of one example, with the line of its file that it starts on. */
export interface Block {
  readonly text: string
  readonly file: string
  readonly line: number
  readonly parsed: ParseResult
}

interface Claim {
  readonly actual: AnyNode
  readonly stated: string
}

const MAX_EXAMPLES = 30
const RESULT_MARK = /^(?:[=-]+>|[→⇒➞]|(?:returns?|results?|outputs?|gives|yields|logs|prints)\b:?|={1,3})\s*/i
const LITERAL_PARTS =
  /^(Program|ExpressionStatement|ParenthesizedExpression|Literal|TemplateLiteral|TemplateElement|ArrayExpression|ObjectExpression|Property|UnaryExpression|NewExpression|Identifier)$/
const LITERAL_NAMES = /^(undefined|NaN|Infinity|Map|Set|Date)$/

/** The examples of a doc comment: what follows `@example`, and fenced code anywhere in it. */
export function blocksOf({ text, file, line }: CommentNode): Block[] {
  const lines = text
    .replace(/^\/\*\*|\*\/$/g, '')
    .split(/\r?\n/)
    .map((each) => each.replace(/^\s*\* ?/, ''))
  const blocks: { lines: string[]; line: number }[] = []
  let place: 'prose' | 'example' | 'fence' = 'prose'
  for (const [index, content] of lines.entries()) {
    const tagged: string[] | null = place === 'fence' ? null : /^\s*@(\w+)(.*)/.exec(content)
    const tag: string | undefined = tagged?.[1]
    const rest: string | undefined = tagged?.[2]
    const isFence: boolean = /^\s*(```|~~~)/.test(rest ?? content)
    if (isFence) place = place === 'fence' ? 'prose' : 'fence'
    else if (tag) place = tag === 'example' ? 'example' : 'prose'
    const first = isFence ? '' : rest?.replace(/<caption>.*<\/caption>/, '')
    if (first !== undefined && place !== 'prose') blocks.push({ lines: [first], line: line + index })
    else if (place !== 'prose') blocks.at(-1)!.lines.push(content)
  }
  return blocks.flatMap(({ lines: own, line: start }) => {
    // The rest of the tag's own line may be a title.
    const texts = [own, own.with(0, '')].map((each) => each.join('\n'))
    const parseExample = (code: string): ParseResult => parse('example.ts', `${code}\nexport {}`)
    const found = texts.map((code) => ({ text: code, file, line: start, parsed: parseExample(code) }))
    return found.filter(({ parsed }) => parsed.errors.length === 0).slice(0, 1)
  })
}

/** Whether text is a value that is written out. Prose is none. */
function isLiteral(text: string): boolean {
  const { program, errors } = parse('result.js', `(${text}\n)`)
  const nodes = [...descendantsOf(program)]
  const keys = new Set<AnyNode>(
    nodes.flatMap((node) => (node.type === 'Property' && !node.shorthand && !node.computed ? [node.key] : [])),
  )
  const isPart = (node: AnyNode): boolean =>
    LITERAL_PARTS.test(node.type) && (node.type !== 'Identifier' || keys.has(node) || LITERAL_NAMES.test(node.name))
  return errors.length === 0 && program.body.length === 1 && nodes.every(isPart)
}

/** The result that the comments after a statement give, which may run over several of them. */
function statedIn(comments: readonly Comment[], isTrailing: boolean): string | undefined {
  const lines = comments.map(({ value }) => value.trim())
  const isMarked = RESULT_MARK.test(lines[0] ?? '')
  // Without a mark, a comment on a line of its own may well be about what follows.
  if (!isMarked && !isTrailing && !/^[[{'"]|^(true|false)$/.test(lines[0] ?? '')) return undefined
  const starts = lines.map((_, index) => lines.slice(0, index + 1).join('\n'))
  const texts = starts.map((text) => text.replace(RESULT_MARK, '').replace(/[;.]$/, ''))
  return texts.find((text) => text !== '' && isLiteral(text))
}

function claimOf(statement: Statement, after: readonly Comment[], text: string): Claim | undefined {
  const source = ({ start, end }: AnyNode): string => text.slice(start, end)
  const declared = statement.type === 'VariableDeclaration' ? statement.declarations.at(-1)?.init : undefined
  const expression = statement.type === 'ExpressionStatement' ? statement.expression : declared
  if (!expression) return undefined
  const [callee, args] = expression.type === 'CallExpression' ? [expression.callee, expression.arguments] : []
  const name = callee ? source(callee) : ''
  if (args?.length === 1 && /^expect\([^]*\)\.to(Be|Equal|StrictEqual)$/.test(name)) {
    const [actual] = (callee as unknown as { object: { arguments: AnyNode[] } }).object.arguments
    return actual && { actual, stated: source(args[0]) }
  }
  if (args?.length === 2 && /^assert\.?(deep)?(strict)?equals?$/i.test(name))
    return { actual: args[0], stated: source(args[1]) }
  const stated = statedIn(after, !text.slice(statement.end, after[0]?.start).includes('\n'))
  const isLogged = name.startsWith('console.')
  return stated === undefined || (isLogged && args!.length !== 1)
    ? undefined
    : { actual: isLogged ? args![0] : expression, stated }
}

/** An example's imports are met by the module's own exports, so only a new name needs code. */
function asCode(statement: Statement, text: string): string {
  if (statement.type !== 'ImportDeclaration')
    return text.slice(statement.start, statement.end).replace(/^(const|let) .*= *require\(.*|^export /, '')
  const renamed = statement.specifiers.flatMap((each) =>
    each.type === 'ImportSpecifier' && 'name' in each.imported && each.imported.name !== each.local.name
      ? `const ${each.local.name} = ${each.imported.name}`
      : [],
  )
  return renamed.join(';')
}

function withoutTypes(body: string): string {
  const code = `async function example() {\n${body}\n}`
  const isPlain = parse('example.js', code).errors.length === 0 && !/\w<.*>\(/.test(body)
  return `${isPlain ? code : transformSync(code, { loader: 'ts', logLevel: 'silent' }).code}\nreturn example()`
}

function examplesOf({ text, file, line, parsed: { program, comments } }: Block): ExampleNode[] {
  const statements = program.body.slice(0, -1) as Statement[]
  const earlier: string[] = []
  return statements.flatMap((statement, index) => {
    const next = statements[index + 1]?.start ?? text.length
    const blank = text.indexOf('\n\n', statement.end)
    const after = comments.filter(
      ({ start }) => start >= statement.end && start < (blank < 0 ? next : Math.min(next, blank)),
    )
    const claim = claimOf(statement, after, text)
    const source = claim ? text.slice(claim.actual.start, claim.actual.end) : ''
    const body = `${earlier.join(';\n')};\nreturn [async () => (${source}), () => (${claim?.stated}\n)]`
    // An earlier statement counts for what it does, and one that only shows a value may throw.
    earlier.push(
      statement.type === 'ExpressionStatement' && claim ? `try { ${source} } catch {}` : asCode(statement, text),
    )
    const position = { file, line: line + lineFinder(text)(statement.start).line - 1, column: 4 }
    return tryOr(
      () => (claim ? [{ source, stated: claim.stated.replace(/\s+/g, ' '), code: withoutTypes(body), position }] : []),
      [],
    )
  })
}

/** One example for each result that is stated. Its source names it, so a repeated one gets a number. */
export function examplesIn(blocks: readonly Block[], upTo: UpTo): ExampleNode[] {
  const all = blocks.flatMap(examplesOf)
  const named = all.map((each, index) => {
    const count = all.slice(0, index).filter(({ source }) => source === each.source).length
    return count === 0 ? each : { ...each, source: `${each.source} /* ${count + 1} */` }
  })
  return upTo(named, MAX_EXAMPLES, 'results that its examples state')
}
