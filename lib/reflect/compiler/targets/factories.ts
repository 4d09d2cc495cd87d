import { SymbolFlags, type Type } from 'typescript/sync'
import type { Export } from '../program/exports.js'
import { type Reading, typeArgumentsOf } from '../types/reading.js'
import type { Producer } from '../program/scope.js'
import { declarationOf, symbolKey } from '../program/symbols.js'

const MAX_PRODUCERS = 3

/** Notes which functions return which of the project's own object types. One that needs such a value comes last. */
export function indexProducers(
  exports: readonly Export[],
  { checker, scope }: Reading,
  into: Map<string, Producer[]>,
): void {
  const found = exports
    .filter(({ symbol, reference }) => !(symbol.flags & SymbolFlags.Class) && !/^use[A-Z]/.test(reference.printed))
    .flatMap(({ symbol, reference }) => {
      const [signature] = checker.getTypeOfSymbol(symbol).getCallSignatures()
      const returned = signature?.getReturnType()
      const result = returned?.isUnionType() ? returned.getTypes().find((type) => type.isObjectType()) : returned
      const type = result?.isObjectType() ? result.getSymbol() : undefined
      const file = declarationOf(symbol)?.getSourceFile().fileName
      if (!file || !type?.declarations.some(({ path }) => scope.rules.owns(path))) return []
      const holdsOne = (given: Type, depth = 0): boolean =>
        given.getSymbol() === type ||
        (depth < 2 && typeArgumentsOf(checker, given).some((part) => holdsOne(part, depth + 1)))
      const needsOne = signature.getParameters().some((param) => holdsOne(checker.getTypeOfSymbol(param)))
      return [{ type: symbolKey(type), needsOne, producer: { file, key: symbolKey(symbol), reference } }]
    })
  for (const { type, producer } of found.toSorted((a, b) => Number(a.needsOne) - Number(b.needsOne)))
    into.set(type, [...(into.get(type) ?? []), producer].slice(0, MAX_PRODUCERS))
}
