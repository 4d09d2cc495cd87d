import { type Node, SyntaxKind, type TypeReferenceNode } from 'typescript/ast'
import {
  all,
  type API,
  type APIRequestGenerator as Asking,
  type Checker,
  type Signature,
  type Symbol,
  SymbolFlags,
  type Type,
  TypeFormatFlags,
} from 'typescript/sync'
import { declarationOf, isPlatform } from './symbols.js'

// Each question is a round trip to the compiler. These ask the likely ones in batches, so that the readers, which ask
// one at a time, find the answers at hand. Nothing but speed depends on them.

interface Question {
  (queried: object, ...options: unknown[]): unknown
  gen(queried: object, ...options: unknown[]): Asking<unknown>
}

/** A type remembers what it was asked, and the checker does not. Each of these is always asked with the same options. */
const REMEMBERED = [
  'getTypeOfSymbol',
  'getNonMissingTypeOfSymbol',
  'getDeclaredTypeOfSymbol',
  'getTypeArguments',
  'getSymbolAtLocation',
  'signatureToString',
] as const

const MAX_LEVELS = 5
const MAX_MEMBERS = 40
const TYPES_PER_EXPORT = 20

function remembering(ask: Question): Question {
  const answers = new Map<object, unknown>()
  const question = (queried: object, ...options: unknown[]): unknown => {
    if (!Array.isArray(queried))
      return answers.get(queried) ?? answers.set(queried, ask(queried, ...options)).get(queried)
    return queried.every((each) => answers.has(each)) ? queried.map((each) => answers.get(each)) : ask(queried)
  }
  function* gen(queried: object, ...options: unknown[]): Asking<unknown> {
    return answers.get(queried) ?? answers.set(queried, yield* ask.gen(queried, ...options)).get(queried)
  }
  return Object.assign(question, { gen })
}

export const withMemory = (checker: Checker): Checker =>
  Object.create(
    checker,
    Object.fromEntries(REMEMBERED.map((name) => [name, { value: remembering(checker[name] as unknown as Question) }])),
  ) as Checker

/** The names in a written type, each of which may be an alias. */
function namesIn(node: Node | undefined, names: Node[] = []): Node[] {
  if (node?.kind === SyntaxKind.TypeReference) names.push((node as TypeReferenceNode).typeName)
  node?.forEachChild((child) => void namesIn(child, names))
  return names
}

function* typesOf(symbols: readonly Symbol[], checker: Checker): Asking<Type[]> {
  const optional = symbols.filter(({ flags }) => flags & SymbolFlags.Optional)
  const names = symbols.flatMap((symbol) => namesIn((declarationOf(symbol) as { type?: Node } | undefined)?.type))
  const asked = [
    ...symbols.map((symbol) => checker.getTypeOfSymbol.gen(symbol)),
    ...optional.map((symbol) => checker.getNonMissingTypeOfSymbol.gen(symbol)),
  ]
  const [types] = yield* all(all(...asked), all(...names.map((name) => checker.getSymbolAtLocation.gen(name))))
  return types
}

function* partsOfSignature(signature: Signature, checker: Checker): Asking<Type[]> {
  const asked = all(signature.getParameters.gen(), signature.getReturnType.gen())
  const [params, returns] = yield* asked
  return [returns, ...(yield* typesOf(params, checker))]
}

function* partsOf(type: Type, checker: Checker): Asking<readonly Type[]> {
  if (type.isUnionType()) return yield* type.getTypes.gen()
  if (!type.isObjectType() || type.isMappedType()) return []
  const symbol = yield* type.getSymbol.gen()
  const args = type.isTypeReference() ? yield* checker.getTypeArguments.gen(type) : []
  if (!symbol || isPlatform(symbol) || symbol.flags & SymbolFlags.Class) return args
  const asked = all(type.getCallSignatures.gen(), type.getProperties.gen())
  const [signatures, members] = yield* asked
  if (signatures.length === 1) return yield* partsOfSignature(signatures[0], checker)
  if (signatures.length > 0 || members.length > MAX_MEMBERS) return []
  yield* all(type.getConstructSignatures.gen(), type.getIndexInfos.gen())
  return yield* typesOf(
    members.filter(({ flags }) => !(flags & SymbolFlags.Method)),
    checker,
  )
}

/** Fetches the types of some exports and the nearest of their parts, a level at a time. */
export function prefetch(api: API, checker: Checker, exports: readonly Symbol[]): void {
  const seen = new Set<Type>()
  const isWanted = (type: Type): boolean =>
    seen.size < exports.length * TYPES_PER_EXPORT && seen.size < seen.add(type).size
  const values = exports.filter(({ flags }) => flags & SymbolFlags.Value)
  const types = exports.filter(({ flags }) => flags & SymbolFlags.Type)
  const [roots, declared] = api.batch(
    typesOf(values, checker),
    all(...types.map((symbol) => checker.getDeclaredTypeOfSymbol.gen(symbol))),
  )
  const signatures = api.batch(...roots.map((type) => type.getCallSignatures.gen())).flat()
  api.batch(...signatures.map((each) => checker.signatureToString.gen(each, undefined, TypeFormatFlags.NoTruncation)))
  let level = [...roots, ...declared]
  for (let depth = 0; depth < MAX_LEVELS; depth++)
    level = api.batch(...level.filter(isWanted).map((type) => partsOf(type, checker))).flat()
}
