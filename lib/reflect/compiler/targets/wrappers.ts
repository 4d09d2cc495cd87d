import { type CallExpression, type Node, SyntaxKind } from 'typescript/ast'
import { type Type, TypeFormatFlags } from 'typescript/sync'
import type { Reading } from '../types/reading.js'
import { declarationOf } from '../program/symbols.js'
import { mentions } from '../generics/type-arguments.js'

// A helper's types are read where it is called. In a function that wraps it, they are the wrapper's and not its caller's.

/** The type parameters of the functions and classes around a node. */
function typeParametersAround({ parent }: Node): string[] {
  if (!parent) return []
  const { typeParameters = [] } = parent as { typeParameters?: readonly { name: Node }[] }
  return [...Array.from(typeParameters, ({ name }) => name.getText()), ...typeParametersAround(parent)]
}

/** What the types at a call of a helper leave open, if they only stand for those of someone else's call. */
function openPart(helper: string, call: CallExpression, { checker }: Reading): string | undefined {
  const node = helper === 'arbitraryOf' ? call.typeArguments?.[0] : call.arguments[0]
  const type = node && checker.getTypeAtLocation(node)
  if (!type) return undefined
  const textOf = (each: Type): string => checker.typeToString(each, undefined, TypeFormatFlags.NoTruncation)
  const [signature] = helper === 'arbitraryOf' ? [] : type.getCallSignatures()
  // What is no function may be a list of descriptors.
  if (helper !== 'arbitraryOf' && !signature) return undefined
  const inputs = signature
    ? signature.getParameters().map((symbol) => textOf(checker.getTypeOfSymbol(symbol)))
    : [textOf(type)]
  const own = signature?.getTypeParameters().map((each) => each.getSymbol()?.name) ?? []
  const variable = typeParametersAround(call).find(
    (name) => !own.includes(name) && inputs.some((text) => mentions(text, name)),
  )
  if (variable !== undefined) return `the type variable ${variable}`
  const symbol =
    helper !== 'arbitraryOf' && node.kind === SyntaxKind.Identifier ? checker.getSymbolAtLocation(node) : undefined
  const isPassedOn = symbol && declarationOf(symbol)?.kind === SyntaxKind.Parameter
  const isVague = inputs.some((text) => /^((readonly )?(unknown|never)\[\]|(readonly )?any(\[\])?|never)$/.test(text))
  return isPassedOn && isVague ? `the type ${textOf(type)}` : undefined
}

export function wrapperMistake(helper: string, call: CallExpression, reading: Reading): string | undefined {
  const open = openPart(helper, call, reading)
  return (
    open &&
    `${helper}() reads types where it is written, and here it has only ${open}, so its values would be of the wrong type. ` +
      `Call it where the type is known. To share options such as a registry, use configure() from 'arbitype/test'.`
  )
}
