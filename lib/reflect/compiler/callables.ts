import { type Signature, type Symbol, SymbolFlags, type Type, TypeFlags, TypeFormatFlags } from 'typescript/sync'
import type { NodeId, SignatureNode, StepNode } from '../graph/graph.js'
import type { ReceiverNode } from '../graph/module-graph.js'
import type { Probes } from './instantiations.js'
import { type Reading, typeArgumentsOf } from './reading.js'
import { isOptional, parameterNode, readSignature } from './signatures.js'
import { declarationOf, isPublic, keyOf, nodeOf } from './symbols.js'
import { aliasesFor, choiceCount, mentions, variablesOf, writtenArguments } from './type-arguments.js'

/** Reads what was planned, once the probes have run. It gets the reading of the program that holds their answers. */
export type Plan<T> = (probed: Reading) => T

export interface Planning {
  readonly reading: Reading
  readonly probes: Probes
}

/** A value as a probe names it. */
export interface Subject {
  /** The text of its type. */
  readonly text: string
  /** It is a function, so the methods of what it returns are called too. */
  readonly isFunction?: boolean
  /** Aliases that the text needs, and the choice of type arguments that they belong to. */
  readonly outer?: { readonly aliases: readonly string[]; readonly choice: number }
}

export const signatureText = ({ checker }: Reading, signature: Signature): string =>
  checker.signatureToString(signature, undefined, TypeFormatFlags.NoTruncation).replace(/\s+/g, ' ')

/** The part of a signature that callers supply: its parameters, and those of the functions that it returns. */
function inputsOf(signature: Signature, { checker }: Reading, depth = 0): string {
  const types = [...signature.getParameters(), signature.getThisParameter() ?? []]
    .flat()
    .map((symbol) => checker.getTypeOfSymbol(symbol))
  const later = depth < 3 ? signature.getReturnType().getCallSignatures() : []
  const own = types.map((type) => checker.typeToString(type, undefined, TypeFormatFlags.NoTruncation))
  return [...own, ...later.map((each) => inputsOf(each, { checker } as Reading, depth + 1))].join(' ')
}

/** Whether a result's type is worked out from type variables, as `Pick<T, K>` and conditional types are. */
function isComputed(type: Type, reading: Reading, depth = 0): boolean {
  const isPlain = /^(Partial|Readonly|Required)$/.test(type.getAliasSymbol()?.name ?? '')
  const isMapped = type.isMappedType() && !isPlain && type.getProperties().length + type.getIndexInfos().length === 0
  if (
    isMapped ||
    type.flags & TypeFlags.Conditional ||
    (/^(Pick|Omit|Record)$/.test(type.getAliasSymbol()?.name ?? '') &&
      type.getAliasTypeArguments()[0]?.flags !== TypeFlags.String)
  )
    return true
  const parts = [
    ...(type.isUnionType() || type.isIntersectionType() ? type.getTypes() : typeArgumentsOf(reading.checker, type)),
    ...type.getAliasTypeArguments(),
    ...type.getCallSignatures().map((signature) => signature.getReturnType()),
  ]
  return (
    (type.isMappedType() && !type.getAliasSymbol()) ||
    (depth < 4 && parts.some((part) => isComputed(part, reading, depth + 1)))
  )
}

function inferredFrom(signature: Signature, names: readonly string[], { checker }: Reading): number[][] {
  const symbols = signature.getParameters()
  if (!symbols.some((symbol) => isOptional(parameterNode(symbol)))) return []
  const textOf = (type: Type): string => checker.typeToString(type, undefined, TypeFormatFlags.NoTruncation)
  const [result, ...params] = [signature.getReturnType(), ...checker.getTypeOfSymbol(symbols)].map(textOf)
  return names
    .filter((name) => mentions(result, name))
    .map((name) => [...params.keys()].filter((position) => mentions(params[position], name)))
    .filter(
      (positions) =>
        positions.length > 0 && positions.every((position) => isOptional(parameterNode(symbols[position]))),
    )
}

const MAX_RESULT_METHODS = 60

/** The methods of a returned object. Those of a class that can be imported are targets already. */
function methodsOf(returned: Type, reading: Reading): NodeId | undefined {
  const { checker, scope } = reading
  const type = returned.isUnionType() ? checker.getNonNullableType(returned) : returned
  const symbol = type.isObjectType() ? type.getSymbol() : undefined
  const isOwn = (each: Symbol): boolean => each.declarations.some(({ path }) => scope.rules.owns(path))
  if (!scope.rules.producers || !symbol || !isOwn(symbol) || (symbol.flags & SymbolFlags.Class && scope.locate(symbol)))
    return undefined
  const signaturesOf = (member: Symbol): readonly Signature[] => checker.getTypeOfSymbol(member).getCallSignatures()
  const isMethod = (member: Symbol): boolean =>
    (member.flags & SymbolFlags.Method) !== 0 ||
    (!(member.flags & SymbolFlags.Optional) &&
      checker.getTypeOfSymbol(member).isObjectType() &&
      signaturesOf(member).length > 0)
  const members = type.getProperties().filter((member) => isOwn(member) && isPublic(member) && isMethod(member))
  if (members.length === 0) return undefined
  return reading.defer(`methods ${type.id}`, (inner) => ({
    kind: 'methods',
    steps: members.slice(0, MAX_RESULT_METHODS).flatMap((member) =>
      signaturesOf(member)
        .slice(0, 2)
        .map((signature): StepNode => {
          const computed = signature.getTypeParameters().length > 0 || signaturesOf(member).length > 1
          return { member: member.name, form: 'call', signature: { ...readSignature(signature, inner), computed } }
        }),
    ),
  }))
}

const readCall = (signature: Signature, { isFunction }: Subject, reading: Reading): SignatureNode => ({
  ...readSignature(signature, reading),
  methods: isFunction ? methodsOf(signature.getReturnType(), reading) : undefined,
})

function planGeneric(
  signature: Signature,
  subject: Subject,
  { reading, probes }: Planning,
  constructs: boolean,
): Plan<SignatureNode[]> {
  const home = probes.homeOf(nodeOf(signature.declaration))
  const variables = variablesOf(reading.checker, signature.getTypeParameters(), home)
  const [usage, inputs] = [signatureText(reading, signature), inputsOf(signature, reading)]
  const choices = Array.from({ length: choiceCount(variables) }, (_, choice) => choice)
  const { outer } = subject
  const names = variables.map(({ name }) => name)
  const marks = {
    computed: isComputed(signature.getReturnType(), reading),
    inferredFrom: inferredFrom(signature, names, reading),
  }
  const asked = choices
    .filter((choice) => !outer || choice % 4 === outer.choice % 4)
    .map((choice) => {
      const aliases = aliasesFor(variables, choice, usage, inputs).filter(
        (alias) => !outer?.aliases.some((each) => each.startsWith(alias.split('=')[0])),
      )
      const probe = probes.ask(
        home,
        [...(outer?.aliases ?? []), ...aliases, `const $f: ${subject.text};`],
        `typeof $f<${names.join(', ')}>`,
      )
      return { probe, typeArguments: writtenArguments(variables, aliases, inputs, usage) }
    })
  return (probed) => {
    const all = asked.flatMap(({ probe: { type }, typeArguments }) =>
      ((constructs ? type?.getConstructSignatures() : type?.getCallSignatures()) ?? []).map((each) => ({
        each,
        typeArguments,
      })),
    )
    // A choice that breaks a constraint leaves the signature generic.
    const instances = all.filter(
      ({ each }) => keyOf(each.declaration) === keyOf(signature.declaration) && each.getTypeParameters().length === 0,
    )
    if (instances.length === 0) return [{ ...readCall(signature, subject, reading), ...marks }]
    return [
      ...new Map(
        instances
          .map(({ each, typeArguments }) => ({ ...readCall(each, subject, probed), ...marks, typeArguments }))
          .map((node) => [JSON.stringify(node), node]),
      ).values(),
    ]
  }
}

/** Every signature, and a generic one with several choices of type arguments. */
export function planCalls(
  signatures: readonly Signature[],
  subject: Subject,
  planning: Planning,
  constructs = false,
): Plan<SignatureNode[]> {
  const plans = signatures.map((signature): Plan<SignatureNode[]> =>
    signature.getTypeParameters().length > 0
      ? planGeneric(signature, subject, planning, constructs)
      : () => [readCall(signature, subject, planning.reading)],
  )
  return (probed) => plans.flatMap((plan) => plan(probed))
}

/** The public methods and accessors of an instance that are declared in the code under test. */
export function membersOf(type: Type, { checker, scope }: Reading): Symbol[] {
  const isCode = (member: Symbol): boolean =>
    (member.flags & (SymbolFlags.Method | SymbolFlags.Accessor)) !== 0 ||
    ((declarationOf(member) as { initializer?: unknown } | undefined)?.initializer !== undefined &&
      checker.getTypeOfSymbol(member).getCallSignatures().length > 0)
  return type
    .getProperties()
    .filter(
      (member) => member.declarations.some(({ path }) => scope.rules.owns(path)) && isPublic(member) && isCode(member),
    )
}

export function accessorSteps(member: Symbol, reading: Reading): StepNode[] {
  const type = reading.checker.getTypeOfSymbol(member)
  const setter = member.declarations
    .map(nodeOf)
    .find((node) => (node as { parameters?: unknown[] } | undefined)?.parameters?.length === 1)
  const written = setter && reading.checker.getSignatureFromDeclaration(setter as never)
  const nothing = reading.add({ kind: 'primitive', name: 'void' })
  // The setter's own declaration has the constraints, but in a generic class only the member has the chosen type.
  const isSame = written && reading.checker.getParameterType(written, 0) === type
  const params = isSame
    ? readSignature(written, reading).params
    : [{ name: 'value', type: reading.read(type), optional: false, rest: false }]
  return [
    ...(member.flags & SymbolFlags.GetAccessor
      ? [{ form: 'get' as const, signature: { params: [], returns: reading.read(type) } }]
      : []),
    ...(member.flags & SymbolFlags.SetAccessor
      ? [{ form: 'set' as const, signature: { params, returns: nothing } }]
      : []),
  ].map((step) => ({ ...step, member: member.name }))
}

/** A class's instances and what can be done with them, for each choice of its type arguments. */
export function planReceivers(symbol: Symbol, typeText: string, planning: Planning): Plan<ReceiverNode[]> {
  const { reading, probes } = planning
  const { checker } = reading
  const declared = checker.getDeclaredTypeOfSymbol(symbol)
  const home = probes.homeOf(declarationOf(symbol))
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
  const plans = Array.from({ length: choiceCount(variables) }, (_, choice): Plan<ReceiverNode | undefined> => {
    const outer = names ? { aliases: aliasesFor(variables, choice, usage, names), choice } : undefined
    const text = names ? `${typeText}<${names}>` : typeText
    const probe = outer && probes.ask(home, outer.aliases, text)
    const generics = members.map(({ member, signatures }) => {
      const subject = { text: `${text}[${JSON.stringify(member.name)}]`, outer }
      return planCalls(
        signatures.filter((each) => each.getTypeParameters().length > 0),
        subject,
        planning,
      )
    })
    return (probed) => {
      if (probe && !probe.type && choice > 0) return undefined
      const [type, from] = probe?.type ? [probe.type, probed] : [declared, reading]
      const steps = members.flatMap(({ member: { name } }, index): StepNode[] => {
        const member = from.checker.getPropertyOfType(type, name)!
        if (member.flags & SymbolFlags.Accessor) return accessorSteps(member, from)
        const simple = from.checker
          .getTypeOfSymbol(member)
          .getCallSignatures()
          .filter((each) => each.getTypeParameters().length === 0)
        const signatures = [...simple.map((each) => readSignature(each, from)), ...generics[index](probed)]
        return signatures.map((signature) => ({ member: name, form: 'call', signature }))
      })
      return { type: from.read(type), steps }
    }
  })
  return (probed) => plans.flatMap((plan) => plan(probed) ?? [])
}
