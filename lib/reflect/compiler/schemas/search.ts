import { type Node, SyntaxKind } from 'typescript/ast'
import { type Symbol, type Type, TypeFlags } from 'typescript/sync'
import type { SchemaPlace } from '../../graph/graph.js'
import { type Reading, typeArgumentsOf } from '../types/reading.js'
import { isTypedByArgument, placeOfVariable, roleFor } from './values.js'
import { isPlatform } from '../program/symbols.js'
import { mentions } from '../generics/type-arguments.js'

// A type that is written by hand does not name its schema. The schema names the type.

type Declared = Node & { readonly name?: Node; readonly initializer?: Node; readonly type?: Node }

/** The files of the project that are searched for one brand, besides those that declare it. */
const MAX_FILES = 12

interface Candidate {
  readonly node: Declared
  readonly text: string
  readonly isFunction: boolean
}

const candidates = new WeakMap<Node, Candidate[]>()

/** The variables and functions at the top of a file. */
function candidatesIn(file: Node & { readonly statements: readonly Node[] }): Candidate[] {
  if (candidates.has(file)) return candidates.get(file)!
  const nodes = [...file.statements].flatMap((statement): Declared[] => {
    const { declarationList } = statement as { declarationList?: { declarations: readonly Node[] } }
    return statement.kind === SyntaxKind.FunctionDeclaration ? [statement] : [...(declarationList?.declarations ?? [])]
  })
  const all = nodes
    .filter(({ name }) => name?.kind === SyntaxKind.Identifier)
    .map((node) => ({
      node,
      text: node.getText(),
      isFunction: /Function/.test(SyntaxKind[(node.initializer ?? node).kind]),
    }))
  return candidates.set(file, all).get(file)!
}

function search(
  type: Type,
  words: readonly string[],
  files: readonly string[],
  reading: Reading,
  mayGuard: boolean,
): SchemaPlace | undefined {
  const { checker, scope } = reading
  const named = [...new Set(files)]
    .flatMap((path) => [scope.program.getSourceFile(path) ?? []].flat().flatMap(candidatesIn))
    .filter(
      ({ text, isFunction }) =>
        (!isFunction || (mayGuard && /\bis\b|Refinement</.test(text))) &&
        words.some((word) => mentions(text, word) || (mayGuard && text.includes(word))),
    )
  const found = named.flatMap(({ node: { name } }) => {
    const schema = checker.getTypeAtLocation(name!)
    const role = roleFor(schema, type, checker, 'equal')
    if (!role || role === 'input' || (role === 'guard' && !mayGuard)) return []
    // A schema makes values, a guard only checks them, and a decoder may not even do that. Some read another form, such as text.
    const kind = role === 'guard' ? 1 : isTypedByArgument(schema!) ? 2 : 0
    const text = name!.getText()
    return [{ name: name!, role, rank: 3 * kind + (words.includes(text) ? 0 : /From[A-Z]/.test(text) ? 2 : 1) }]
  })
  for (const { name, role } of found.toSorted((a, b) => a.rank - b.rank)) {
    const place = placeOfVariable(checker.getSymbolAtLocation(name)!, reading)
    if (place) return { ...place, role }
  }
  return undefined
}

const filesOf = (symbol: Symbol): string[] => (isPlatform(symbol) ? [] : symbol.declarations.map(({ path }) => path))

/** A schema that is declared to give a type of the project, in that type's own file. */
export function schemaBeside(symbol: Symbol, type: Type, reading: Reading): SchemaPlace | undefined {
  // A type that lists its values has no rule to learn, and a schema that is cast to it may hold others.
  if (type.isUnionType() && type.getTypes().every(({ flags }) => flags & TypeFlags.Literal)) return undefined
  const files = filesOf(symbol).filter(reading.scope.rules.owns)
  return files.length > 0 ? search(type, [symbol.name], files, reading, false) : undefined
}

/** What checks a brand or a newtype: a codec, a schema, a decoder, a prism or a type guard. `marks` are its other parts. */
export function schemaOfBrand(
  type: Type,
  marks: readonly Type[],
  reading: Reading,
  alias?: Symbol,
): SchemaPlace | undefined {
  const { checker, scope } = reading
  const args = [type, ...marks].flatMap((each) => [...typeArgumentsOf(checker, each), ...each.getAliasTypeArguments()])
  const tags = marks.flatMap((mark) => mark.getProperties()).map((member) => checker.getTypeOfSymbol(member))
  const specific = [type, ...marks, ...args].flatMap((each) =>
    each.getAliasTypeArguments().length + typeArgumentsOf(checker, each).length > 0
      ? []
      : [each.getAliasSymbol(), each.getSymbol()],
  )
  const symbols = [alias, ...specific].flatMap((symbol) => symbol ?? [])
  const literals = [...args, ...tags].map((each) => (each as Type & { value?: unknown }).value)
  const keysOf = (each: Type): string[] =>
    (each.isObjectType() ? each.getProperties() : []).slice(0, 1).map(({ name }) => name)
  // As in `{ readonly Sku: unique symbol }`.
  const keys = [...args.flatMap(keysOf), ...marks.flatMap(keysOf).filter((key) => /^[A-Z]/.test(key))]
  const words = [...symbols.map(({ name }) => name), ...literals, ...keys]
    .filter((word): word is string => typeof word === 'string' && /^[A-Za-z][\w-]*$/.test(word))
    .flatMap((word) => [word, word.replace(/Brand$/, '')])
  const others = scope.ownTexts().filter(([, text]) => words.some((word) => text.includes(word)))
  const declaring = symbols.flatMap(filesOf)
  const likely = others.toSorted(([, a], [, b]) => Number(/\bbrand| is /i.test(b)) - Number(/\bbrand| is /i.test(a)))
  return (
    search(type, words, declaring, reading, true) ??
    search(
      type,
      words,
      likely.slice(0, MAX_FILES).map(([file]) => file),
      reading,
      true,
    )
  )
}
