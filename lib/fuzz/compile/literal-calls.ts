import { statSync } from 'node:fs'
import type { ParseResult } from 'oxc-parser'
import { globSync } from 'tinyglobby'
import { type AnyNode, descendantsOf, parse } from '../../files/ast.js'
import { decodeFile } from '../../files/decode.js'
import { type Json, saveValue } from '../../generate/shapes/stored.js'
import type { TargetNode } from '../../reflect/graph/module-graph.js'

interface Parsed {
  readonly parsed: ParseResult
}

/** Keeps the first items of a list, and leaves a note if that cuts it short. */
export type UpTo = <T>(all: readonly T[], limit: number, what: string) => T[]

type Constants = ReadonlyMap<string, AnyNode>
type Reader<Node> = (node: Node, read: (part: AnyNode | null) => unknown, constants: Constants) => unknown
type Readers = { [Type in AnyNode['type']]?: Reader<AnyNode & { type: Type }> }

const TESTS = [
  '**/*.{test,spec}.{ts,tsx,mts,cts,js,jsx,mjs,cjs}',
  '**/{test,tests,__tests__}/**/*.{ts,tsx,mts,cts,js,jsx,mjs,cjs}',
]
const LIMITS = { files: 3000, bytes: 500_000, filesPerTarget: 8, seeds: 40, depth: 30 }
const NAMED_VALUES = new Map<string, unknown>([
  ['undefined', undefined],
  ['NaN', NaN],
  ['Infinity', Infinity],
])
const CONSTRUCTORS: Record<string, (new (...args: never[]) => unknown) | undefined> = { Date, Map, Set, Uint8Array }

function unreadable(): never {
  throw new TypeError('It is not a literal')
}

const inner = ({ expression }: { expression: AnyNode }, read: (part: AnyNode) => unknown): unknown => read(expression)

/** Tests are read, and never run. */
const readers: Readers = {
  Literal: ({ value }) => value,
  TemplateLiteral: ({ quasis }) => (quasis.length === 1 ? quasis[0].value.cooked : unreadable()),
  UnaryExpression: ({ operator, argument }, read) => (operator === '-' ? -(read(argument) as number) : unreadable()),
  ArrayExpression: ({ elements }, read) => elements.map(read),
  ObjectExpression: ({ properties }, read) =>
    Object.fromEntries(
      properties.map((each) =>
        each.type === 'Property' && !each.computed
          ? ['name' in each.key ? each.key.name : read(each.key), read(each.value)]
          : unreadable(),
      ),
    ) as unknown,
  Identifier: ({ name }, read, constants) =>
    NAMED_VALUES.has(name) ? NAMED_VALUES.get(name) : read(constants.get(name) ?? null),
  NewExpression: ({ callee, arguments: args }, read) =>
    callee.type === 'Identifier' &&
    args.length > 0 &&
    Object.hasOwn(CONSTRUCTORS, callee.name) &&
    (callee.name !== 'Uint8Array' || args[0].type === 'ArrayExpression')
      ? new CONSTRUCTORS[callee.name]!(...(args.map(read) as never[]))
      : unreadable(),
  ParenthesizedExpression: inner,
  TSAsExpression: inner,
  TSSatisfiesExpression: inner,
}

function storedOf(root: AnyNode, constants: Constants): Json | undefined {
  const readAt =
    (depth: number) =>
    (node: AnyNode | null): unknown => {
      const reader =
        node && depth < LIMITS.depth ? (readers as Record<string, Reader<never> | undefined>)[node.type] : undefined
      return reader ? reader(node as never, readAt(depth + 1), constants) : unreadable()
    }
  try {
    return saveValue(readAt(0)(root))
  } catch {
    return undefined
  }
}

const wordOf = ({ name, reference }: TargetNode): string =>
  name === 'default'
    ? reference.printed
    : name
        .replace(/\.constructor$/, '')
        .split('.')
        .at(-1)!

function callsIn({ parsed }: Parsed, word: string): Record<number, Json>[] {
  const constants = new Map<string, AnyNode>()
  const found: Record<number, Json>[] = []
  for (const node of descendantsOf(parsed.program)) {
    if (node.type === 'VariableDeclarator' && node.id.type === 'Identifier' && node.init)
      constants.set(node.id.name, node.init)
    if (node.type !== 'CallExpression' && node.type !== 'NewExpression') continue
    const callee = node.callee.type === 'MemberExpression' ? node.callee.property : node.callee
    if (!('name' in callee) || callee.name !== word) continue
    const args = node.arguments
      .map((arg, position) => [position, storedOf(arg, constants)] as const)
      .filter(([, json]) => json !== undefined)
    if (args.length > 0) found.push(Object.fromEntries(args) as Record<number, Json>)
  }
  return found
}

/** The literal arguments that some code passes to a target. */
export function seedsIn(sources: readonly Parsed[], target: TargetNode, upTo: UpTo): Record<number, Json>[] {
  const all = sources.flatMap((source) => callsIn(source, wordOf(target)))
  return upTo(
    [...new Map(all.map((seed) => [JSON.stringify(seed), seed])).values()],
    LIMITS.seeds,
    'calls in its tests and examples',
  )
}

/** The test files of each package, read once and parsed when one names a target. */
export class TestFiles {
  private readonly byHome = new Map<string, { file: string; text: string; parsed?: ParseResult }[]>()

  naming(target: TargetNode, home: string, upTo: UpTo): Parsed[] {
    if (!this.byHome.has(home)) {
      const files = globSync(TESTS, {
        cwd: home,
        absolute: true,
        ignore: ['**/node_modules/**', '**/dist/**'],
      }).toSorted()
      const small = files.slice(0, LIMITS.files).filter((file) => statSync(file).size <= LIMITS.bytes)
      this.byHome.set(
        home,
        small.map((file) => ({ file, text: decodeFile(file) })),
      )
    }
    const words = [target.name.split('.')[0].replace(/^default$/, wordOf(target)), `${wordOf(target)}(`]
    const naming = this.byHome.get(home)!.filter(({ text }) => words.every((word) => text.includes(word)))
    return upTo(naming, LIMITS.filesPerTarget, 'test files that call it').map((each) => ({
      parsed: (each.parsed ??= parse(each.file, each.text)),
    }))
  }
}
