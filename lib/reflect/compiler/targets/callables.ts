import { type Node, SyntaxKind } from 'typescript/ast'
import { type Signature, type Symbol, SymbolFlags, TypeFormatFlags } from 'typescript/sync'
import type { SignatureNode, StepNode } from '../../graph/graph.js'
import type { ReceiverNode } from '../../graph/module-graph.js'
import type { TypeQueries } from '../generics/instantiations.js'
import {
  aliasesFor,
  choicesOf,
  classChoicesOf,
  isShapeIn,
  variablesOf,
  writtenArguments,
} from '../generics/type-arguments.js'
import { inferredFrom, inputsOf, isComputed, shapeAliasesIn } from '../generics/variable-uses.js'
import { declarationOf, keyOf, nodeOf } from '../program/symbols.js'
import type { Reading } from '../types/reading.js'
import { readSignature } from '../types/signatures.js'
import { accessorSteps, membersOf, methodsOf, pluginOf } from './object-members.js'

/** Reads what was planned, once the type queries have run. It gets the reading of the program that holds their answers. */
export type Plan<T> = (answered: Reading) => T

export interface Planning {
  readonly reading: Reading
  readonly queries: TypeQueries
}

/** A value as a type query names it. */
export interface QueriedValue {
  /** The text of its type. */
  readonly text: string
  /** It is a function, so the methods of what it returns are called too. */
  readonly isFunction?: boolean
  /** Aliases that the text needs, and the choice of type arguments that they belong to. */
  readonly outer?: { readonly aliases: readonly string[]; readonly choice: number }
}

export const signatureText = ({ checker }: Reading, signature: Signature): string =>
  checker.signatureToString(signature, undefined, TypeFormatFlags.NoTruncation).replace(/\s+/g, ' ')

const holdsFunction = (node: Node | undefined): boolean =>
  node?.forEachChild(
    (child) =>
      /FunctionExpression|ArrowFunction|MethodDeclaration/.test(SyntaxKind[child.kind]) || holdsFunction(child),
  ) === true

const readCall = (signature: Signature, { isFunction }: QueriedValue, reading: Reading): SignatureNode => ({
  ...readSignature(signature, reading),
  methods: isFunction
    ? methodsOf(signature.getReturnType(), holdsFunction(nodeOf(signature.declaration)), reading)
    : undefined,
})

function planGeneric(
  signature: Signature,
  queried: QueriedValue,
  { reading, queries }: Planning,
  constructs: boolean,
): Plan<SignatureNode[]> {
  const home = queries.homeOf(nodeOf(signature.declaration))
  const code = nodeOf(signature.declaration)?.getText() ?? ''
  const shapeAliases = shapeAliasesIn(signature, reading)
  const variables = variablesOf(reading.checker, signature.getTypeParameters(), home).map((each) => ({
    ...each,
    isShape: each.constraint === undefined && isShapeIn(code, each.name, shapeAliases),
  }))
  const [usage, inputs] = [signatureText(reading, signature), inputsOf(signature, reading)]
  const choices = choicesOf(variables)
  const { outer } = queried
  const names = variables.map(({ name }) => name)
  const marks = {
    computed: isComputed(signature.getReturnType(), reading),
    inferredFrom: inferredFrom(signature, names, shapeAliases, reading),
  }
  const asked = choices
    .filter((choice) => !outer || choice % 4 === outer.choice % 4)
    .map((choice) => {
      const aliases = aliasesFor(variables, choice, usage, inputs).filter(
        (alias) => !outer?.aliases.some((each) => each.startsWith(alias.split('=')[0])),
      )
      const query = queries.ask(
        home,
        [...(outer?.aliases ?? []), ...aliases, `const $f: ${queried.text};`],
        `typeof $f<${names.join(', ')}>`,
      )
      return { query, typeArguments: writtenArguments(variables, aliases, inputs, usage) }
    })
  return (answered) => {
    const all = asked.flatMap(({ query: { type }, typeArguments }) =>
      ((constructs ? type?.getConstructSignatures() : type?.getCallSignatures()) ?? []).map((each) => ({
        each,
        typeArguments,
      })),
    )
    // A choice that breaks a constraint leaves the signature generic.
    const instances = all.filter(
      ({ each }) => keyOf(each.declaration) === keyOf(signature.declaration) && each.getTypeParameters().length === 0,
    )
    if (instances.length === 0) return [{ ...readCall(signature, queried, reading), ...marks }]
    return [
      ...new Map(
        instances
          .map(({ each, typeArguments }) => ({ ...readCall(each, queried, answered), ...marks, typeArguments }))
          .map((node) => [JSON.stringify(node), node]),
      ).values(),
    ]
  }
}

/** Every signature, and a generic one with several choices of type arguments. */
export function planCalls(
  signatures: readonly Signature[],
  queried: QueriedValue,
  planning: Planning,
  constructs = false,
): Plan<SignatureNode[]> {
  const plans = signatures.map((signature): Plan<SignatureNode[]> =>
    signature.getTypeParameters().length > 0
      ? planGeneric(signature, queried, planning, constructs)
      : () => [readCall(signature, queried, planning.reading)],
  )
  return (answered) => plans.flatMap((plan) => plan(answered))
}

/** A class's instances and what can be done with them, for each choice of its type arguments. */
export function planReceivers(symbol: Symbol, typeText: string, planning: Planning): Plan<ReceiverNode[]> {
  const { reading, queries } = planning
  const { checker } = reading
  const declared = checker.getDeclaredTypeOfSymbol(symbol)
  const home = queries.homeOf(declarationOf(symbol))
  const variables = variablesOf(checker, declared.isClassOrInterface() ? declared.getLocalTypeParameters() : [], home)
  const members = membersOf(declared, reading).map((member) => ({
    member,
    signatures: checker.getTypeOfSymbol(member).getCallSignatures(),
  }))
  const usage = members
    .flatMap(({ signatures }) => (variables.length > 0 ? signatures : []))
    .map((each) => signatureText(reading, each))
    .join(' ')
  const names = variables.map(({ name }) => name).join(', ')
  const plans = classChoicesOf(variables).map((choice): Plan<ReceiverNode | undefined> => {
    const outer = names ? { aliases: aliasesFor(variables, choice, usage, names), choice } : undefined
    const text = names ? `${typeText}<${names}>` : typeText
    const query = outer && queries.ask(home, outer.aliases, text)
    const generics = members.map(({ member, signatures }) => {
      const queried = { text: `${text}[${JSON.stringify(member.name)}]`, outer }
      return planCalls(
        signatures.filter((each) => each.getTypeParameters().length > 0),
        queried,
        planning,
      )
    })
    return (answered) => {
      if (query && !query.type && choice > 0) return undefined
      const [type, from] = query?.type ? [query.type, answered] : [declared, reading]
      const steps = members.flatMap(({ member: { name } }, index): StepNode[] => {
        const member = from.checker.getPropertyOfType(type, name)!
        if (member.flags & SymbolFlags.Accessor) return accessorSteps(member, from)
        const simple = from.checker
          .getTypeOfSymbol(member)
          .getCallSignatures()
          .filter((each) => each.getTypeParameters().length === 0)
        const signatures = [...simple.map((each) => readSignature(each, from)), ...generics[index](answered)]
        return signatures.map((signature) => ({ member: name, form: 'call', signature, plugin: pluginOf(member) }))
      })
      return { type: from.read(type), steps }
    }
  })
  return (answered) => plans.flatMap((plan) => plan(answered) ?? [])
}
