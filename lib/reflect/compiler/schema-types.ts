import { type Node, SyntaxKind } from 'typescript/ast'
import type { NodeId } from '../graph/graph.js'
import { HIDDEN_EXPORT } from '../graph/module-graph.js'
import type { Reading } from './reading.js'
import { declarationOf, unaliased } from './symbols.js'

interface Syntax extends Node {
  readonly typeName?: Node
  readonly typeArguments?: readonly Syntax[]
  readonly exprName?: Node & { readonly left?: Node; readonly right?: Node }
}

/** How each library gives the type of a schema: as `z.infer<typeof User>`, or as `typeof User.Type`. */
const INFERRING = /^(infer|output|input|TypeOf|Infer(Output|Input|Type)|Static(Decode)?|Type)$/
const MEMBERS = /^(infer|inferIn|Type|static)$/
const INPUTS = /^(input|InferInput|inferIn|Static|static)$/

/** The expression that names the schema, and the word that says which of its types is meant. */
function partsOf(
  { kind, typeName, typeArguments, exprName }: Syntax,
  { checker }: Reading,
): readonly [Node, string] | undefined {
  if (kind === SyntaxKind.TypeQuery)
    return exprName?.right && MEMBERS.test(exprName.right.getText())
      ? [exprName.left!, exprName.right.getText()]
      : undefined
  const query = kind === SyntaxKind.TypeReference && typeArguments?.length === 1 ? typeArguments[0].exprName : undefined
  const found = query && checker.getSymbolAtLocation(typeName!)
  const word = found && unaliased(checker, found).name
  return word && INFERRING.test(word) ? [query, word] : undefined
}

/** The node for a written type that is inferred from a schema. Such a type has lost the schema's rules. */
export function readSchemaType(syntax: Node, reading: Reading): NodeId | undefined {
  const { checker, scope } = reading
  const [name, word] = partsOf(syntax, reading) ?? []
  const found = name && checker.getSymbolAtLocation(name)
  const symbol = found && unaliased(checker, found)
  const declaration = symbol && declarationOf(symbol)
  if (declaration?.kind !== SyntaxKind.VariableDeclaration) return undefined
  const file = declaration.getSourceFile()
  const hidden = file.isDeclarationFile
    ? undefined
    : { module: file.fileName, path: [HIDDEN_EXPORT + symbol!.name], printed: symbol!.name }
  const reference = scope.locate(symbol!) ?? hidden
  const type = reading.read(checker.getTypeAtLocation(syntax)!)
  return (
    reference &&
    reading.add({
      kind: 'schema',
      reference: { ...reference, offset: declaration.getStart() },
      type,
      isInput: INPUTS.test(word!),
    })
  )
}
