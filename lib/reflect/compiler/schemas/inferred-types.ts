import { type Node, SyntaxKind } from 'typescript/ast'
import { SymbolFlags, type Type } from 'typescript/sync'
import type { SchemaPlace } from '../../graph/graph.js'
import type { Reading } from '../types/reading.js'
import { placeOfName, roleFor } from './values.js'
import { unaliased } from '../program/symbols.js'

interface Syntax extends Node {
  readonly typeName?: Node
  readonly expression?: Node
  readonly type?: Syntax
  readonly objectType?: Syntax
  readonly typeArguments?: readonly Syntax[]
  readonly exprName?: Node & { readonly left?: Node; readonly right?: Node }
}

/** The words by which libraries give the type of a schema, for those whose schemas have no member that says it. */
const INFERRING = /^(infer|output|input|TypeOf|Infer(Output|Input|Type)?|Static(Decode)?|Type|inferIn|static)$/
const INPUTS = /^(input|InferInput|inferIn|Static|static)$/

/** The `typeof` that a written type starts from, as in `Out<typeof User>`, `typeof User.Type` or `(typeof User)['_A']`. */
function queryIn(syntax: Syntax | undefined): Syntax['exprName'] {
  if (!syntax || syntax.kind === SyntaxKind.TypeQuery) return syntax?.exprName
  if (syntax.kind === SyntaxKind.ParenthesizedType) return queryIn(syntax.type)
  const isOfOne = syntax.typeArguments?.length === 1 || syntax.typeName?.getText() === 'Omit'
  return queryIn(syntax.objectType ?? (isOfOne ? syntax.typeArguments?.[0] : undefined))
}

function roleByWord(word: string | undefined): SchemaPlace['role'] | undefined {
  return word !== undefined && INFERRING.test(word) ? (INPUTS.test(word) ? 'input' : 'output') : undefined
}

/** The schema of a type such as `Out<ReturnType<typeof make>>`, where only its type is written. */
function schemaOutOfReach(syntax: Syntax, type: Type, { checker }: Reading): SchemaPlace | undefined {
  const inner = syntax.objectType ?? syntax.typeArguments?.[0]
  const role = inner && roleFor(checker.getTypeAtLocation(inner), type, checker, 'same')
  return role && role !== 'guard' ? { role, written: inner.getText() } : undefined
}

/** The schema that a written type is inferred from. Such a type has lost the schema's rules. */
export function schemaOfSyntax(syntax: Syntax, reading: Reading): SchemaPlace | undefined {
  const { checker } = reading
  const query = queryIn(syntax)
  if (!query) return undefined
  const isDirect = syntax.typeArguments?.[0]?.exprName === query
  const helper = isDirect ? checker.getSymbolAtLocation((syntax.typeName ?? syntax.expression)!) : undefined
  const declared = helper && unaliased(checker, helper)
  const words = new Map([
    // A class of such a name, as io-ts has in `Type`, is a schema itself.
    [query, declared && declared.flags & SymbolFlags.TypeAlias ? declared.name : undefined],
    [query.left, syntax.kind === SyntaxKind.TypeQuery ? query.right?.getText() : undefined],
  ])
  const type = checker.getTypeAtLocation(syntax)!
  for (const [name, word] of words) {
    const schema = name && checker.getTypeAtLocation(name)
    const role = roleByWord(word) ?? roleFor(schema, type, checker, 'same') ?? roleFor(schema, type, checker, 'erased')
    const isSchema = role !== 'guard' && (schema?.isObjectType() || schema?.isIntersectionType())
    if (role && isSchema) return { ...(placeOfName(name!, reading) ?? { written: name!.getText() }), role }
  }
  return isDirect ? undefined : schemaOutOfReach(syntax, type, reading)
}
