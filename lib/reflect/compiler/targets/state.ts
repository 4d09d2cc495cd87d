import { type Symbol, SymbolFlags, type Type, TypeFlags } from 'typescript/sync'
import { grouped } from '../../../generate/shapes/maps.js'
import { escapePattern } from '../../../generate/text/pattern.js'
import type { Export } from '../program/exports.js'
import type { Producer } from '../program/scope.js'
import { declarationOf, nodeOf, symbolKey } from '../program/symbols.js'
import { type Reading, typeArgumentsOf } from '../types/reading.js'

// A type is state if the project makes it with one function and changes it in place with others, as a router is.
// So is a tree that it reads from text.

const MAX_OPERATIONS = 40
const CHANGES = String.raw`(\s*([-+*|&?]{0,2}=(?![=>])|\+\+|--)|\??\.(push|unshift|splice|set|add|delete|pop|shift|clear)\()`
const PATH = String.raw`(?:!?\??\.[\w$]+|!?\[[^\]\n]*\])`

/** Whether a function's text changes a parameter in place, also through a variable that holds a part of it. */
function changesInPlace(code: string, parameter: string): boolean {
  const names = [parameter]
  for (const [, name, from] of code.matchAll(/\b(?:const|let) ([\w$]+)[^=\n]*= \(*([\w$]+)(?=[.[;\n])/g))
    if (names.includes(from)) names.push(name)
  const root = `(?<![\\w$.])(${names.map(escapePattern).join('|')})`
  return new RegExp(`${root}${PATH}+${CHANGES}|delete ${root}${PATH}`).test(code)
}

/** A flat record is quickly written by hand. */
const hasInsides = (type: Type, { checker }: Reading): boolean =>
  type
    .getProperties()
    .some(
      (member) => !(member.flags & SymbolFlags.Optional) && checker.getTypeOfSymbol(member).flags & TypeFlags.Object,
    )

/** Whether code outside the files that make such a value writes one down, or claims that some data is one. */
function isWrittenByCallers(type: Type, makers: readonly Producer[], { scope }: Reading): boolean {
  const name = escapePattern((type.getAliasSymbol() ?? type.getSymbol()!).name)
  const written = new RegExp(`: ${name}(<.*>)?(\\[\\])? = ([[{]|JSON\\.parse)|\\b(as|satisfies) ${name}\\b`)
  return scope.ownTexts().some(([file, text]) => !makers.some((maker) => maker.file === file) && written.test(text))
}

function isParsedTree(type: Type, { checker, scope }: Reading): boolean {
  const symbol = type.getSymbol()!
  const holdsItself = (member: Symbol): boolean => {
    const held = checker.getNonNullableType(checker.getTypeOfSymbol(member))
    return [held, ...typeArgumentsOf(checker, held)].some((each) => each.getSymbol() === symbol)
  }
  const readsText = (maker: Symbol): boolean => {
    const [first] = checker.getTypeOfSymbol(maker).getCallSignatures()[0]?.getParameters() ?? []
    return /parse/i.test(maker.name) && Boolean(first && checker.getTypeOfSymbol(first).flags & TypeFlags.String)
  }
  return scope.producersOf(symbol).some((maker) => readsText(maker.symbol)) && type.getProperties().some(holdsItself)
}

/** Notes, for each type that is state, the functions that take it. A tree that nothing changes has none. */
export function indexOperations(exports: readonly Export[], reading: Reading, into: Map<string, Producer[]>): void {
  const { checker, scope } = reading
  const takers = exports
    .filter(({ symbol }) => !(symbol.flags & SymbolFlags.Class))
    .flatMap(({ symbol, reference }) => {
      const [signature] = checker.getTypeOfSymbol(symbol).getCallSignatures()
      return (signature?.getParameters() ?? []).flatMap((parameter) => {
        const type = checker.getTypeOfSymbol(parameter)
        const own = type.isObjectType() ? type.getSymbol() : undefined
        const file = declarationOf(symbol)?.getSourceFile().fileName
        if (!file || !own || own.flags & SymbolFlags.Class || !scope.rules.producers?.has(symbolKey(own))) return []
        const changes = symbol.declarations.some((each) =>
          changesInPlace(nodeOf(each)?.getText() ?? '', parameter.name),
        )
        return { type, changes, key: symbolKey(own), operation: { file, key: symbolKey(symbol), reference } }
      })
    })
  for (const own of grouped(takers, ({ key }) => key)) {
    const [{ key, type }] = own
    const makers = scope.rules
      .producers!.get(key)!
      .filter((maker) => !own.some(({ operation }) => operation.key === maker.key))
    const isChanged = own.some(({ changes }) => changes) && makers.length > 0 && hasInsides(type, reading)
    if ((isChanged || isParsedTree(type, reading)) && !isWrittenByCallers(type, makers, reading))
      into.set(key, isChanged ? own.slice(0, MAX_OPERATIONS).map(({ operation }) => operation) : [])
  }
}
