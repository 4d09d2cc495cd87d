import { type Constructor, entryOf, isObject } from '../descriptors/codec.js'
import { ungenerated } from '../descriptors/combinators.js'
import { codecOfClass } from '../descriptors/names.js'
import * as effect from './effect-parts.js'
import { annotatedBy } from './effect3-declared.js'
import { runNow } from './effect3-run.js'
import type { Library, Translator } from './library.js'
import * as rules from './rules.js'

interface Transformation {
  readonly decode?: (value: unknown, options: object, ast: Node, input: unknown) => effect.Result
  readonly propertySignatureTransformations?: readonly {
    readonly from: string
    readonly to: string
    readonly decode: (option: effect.Result) => effect.Result
  }[]
}

interface Node extends effect.Ast<Node> {
  readonly annotations: Readonly<Record<symbol, unknown>>
  readonly from: Node
  readonly to: Node
  readonly elements: readonly { readonly type: Node; readonly isOptional: boolean }[]
  readonly rest: readonly { readonly type: Node }[]
  readonly head: string
  readonly spans: readonly { readonly type: Node; readonly literal: string }[]
  readonly transformation: Transformation
  readonly f: () => Node
  readonly filter: (value: unknown, options: object, ast: Node) => effect.Result
  readonly decodeUnknown: (
    ...parameters: readonly Node[]
  ) => (input: unknown, options: object, ast: Node) => effect.Result
}

type Fields = Record<string, unknown>

const noted = ({ annotations }: Node, name: string): unknown => annotations[Symbol.for(`effect/annotation/${name}`)]

/** What a filter notes under its own id, such as the bound of a date or a bigint. */
function ownNoteOf(node: Node): Fields {
  const id = noted(node, 'SchemaId')
  return Object(typeof id === 'symbol' ? node.annotations[id] : undefined) as Fields
}

const declaration: Translator<Node> = (node, { of }) => {
  const name = nameOf(node)
  const own = ownNoteOf(node)
  if (Object.hasOwn(own, 'constructor')) return codecOfClass(own.constructor as Constructor)
  const parameters = node.typeParameters.map(of)
  return (
    effect.declared(name, parameters) ??
    annotatedBy(noted(node, 'Arbitrary'), parameters, name) ??
    ungenerated(name, 'it is a declared type. Use a schema that decodes into it')
  )
}

const nameOf = (node: Node): string =>
  ((noted(node, 'TypeConstructor') as Fields | undefined)?._tag ??
    noted(node, 'Identifier') ??
    'a declared type') as string

/** The bounds on such a type, as on a `Duration`, are not those of a number or a list. Its filter sees to them. */
const isOpaque = (node: Node): boolean =>
  node._tag === 'Refinement' ? isOpaque(node.from) : node._tag === 'Declaration' && !effect.declared(nameOf(node), [])

const refinement: Translator<Node> = (node, { of }) => {
  const { min, max, regex } = ownNoteOf(node)
  const limits = {
    minimum: min,
    maximum: max,
    ...(noted(node, 'JSONSchema') as Fields | undefined),
    ...(regex ? { pattern: regex } : {}),
  }
  return isTransformed(node.from) || isOpaque(node.from)
    ? of(node.from)
    : rules.applyRules(of(node.from), effect.rulesOf(limits))
}

const kinds: Record<string, Translator<Node>> = {
  ...effect.commonKinds<Node>('Keyword'),
  TemplateLiteral: ({ head, spans }) =>
    effect.template<Node>([head, ...spans.flatMap(({ type, literal }) => [type, literal])]),
  TupleType: ({ elements, rest }, { of }) =>
    effect.list(
      elements.map(({ type }) => of(type)),
      elements.filter(({ isOptional }) => !isOptional).length,
      rest.map(({ type }) => of(type)),
    ),
  TypeLiteral: (node, translation) => effect.struct(node, translation, ({ isOptional }) => isOptional === true),
  Suspend: ({ f }, { follow }) => follow(f),
  Transformation: ({ from }, { of }) => rules.convertible(of(from)),
  Refinement: refinement,
  Declaration: declaration,
}

const isTransformed = (node: Node): boolean =>
  node._tag === 'Transformation' || (node._tag === 'Refinement' && isTransformed(node.from))

// This version's schemas can't decode without the library's functions, so its tree is followed here.

type Decoder = (node: Node, input: unknown) => unknown

function refuse(why: string): never {
  throw new TypeError(why)
}

function resultOf(result: effect.Result): unknown {
  const ending = runNow(result)
  return ending.cause ? refuse('it could not be decoded') : ending.value
}

function renamed({ propertySignatureTransformations: steps = [] }: Transformation, value: unknown): unknown {
  if (steps.length === 0) return value
  const { ...fields } = value as Fields
  for (const { from, to, decode } of steps) {
    const option = decode(Object.hasOwn(fields, from) ? { _tag: 'Some', value: fields[from] } : { _tag: 'None' })
    delete fields[from]
    if (option._tag === 'Some') fields[to] = option.value
  }
  return fields
}

const isA =
  (type: string): Decoder =>
  (_, input) =>
    typeof input === type ? input : refuse(`it is no ${type}`)

const PRIMITIVES = ['String', 'Number', 'BigInt', 'Boolean', 'Symbol', 'Undefined']

const decoders: Record<string, Decoder> = {
  ...Object.fromEntries(PRIMITIVES.map((name) => [`${name}Keyword`, isA(name.toLowerCase())])),
  NeverKeyword: () => refuse('the schema is never'),
  TemplateLiteral: isA('string'),
  Literal: ({ literal }, input) => (input === literal ? input : refuse('it is another literal')),
  Enums: ({ enums }, input) => (enums.some(([, value]) => value === input) ? input : refuse('it is not in the enum')),
  Suspend: ({ f }, input) => decode(f(), input),
  Declaration: (node, input) => resultOf(node.decodeUnknown(...node.typeParameters)(input, {}, node)),
  Refinement: (node, input) => {
    const value = decode(node.from, input)
    return node.filter(value, {}, node)._tag === 'None'
      ? value
      : refuse(`it is not ${(noted(node, 'Description') as string | undefined) ?? 'what its filter wants'}`)
  },
  Transformation: (node, input) => {
    const { from, to, transformation: step } = node
    const value = decode(from, input)
    return decode(to, step.decode ? resultOf(step.decode(value, {}, node, input)) : renamed(step, value))
  },
  Union: ({ types }, input) => {
    for (const type of types) {
      try {
        return decode(type, input)
      } catch {
        // The next member may take it.
      }
    }
    return refuse('no member of the union takes it')
  },
  TupleType: ({ elements, rest: [rest, ...tail] }, input) => {
    if (!Array.isArray(input) || input.length < elements.filter(({ isOptional }) => !isOptional).length + tail.length)
      return refuse('it is not such a list')
    const elementAt = (index: number): { type: Node } =>
      elements[index] ?? tail[index - input.length + tail.length] ?? rest ?? refuse('it is too long')
    return input.map((item, index) => decode(elementAt(index).type, item))
  },
  TypeLiteral: ({ propertySignatures: fields, indexSignatures: [index] }, input) => {
    if (!isObject(input)) return refuse('it is no object')
    const named = fields
      .filter(({ name, isOptional }) => !isOptional || name in input)
      .map(({ name, type }) => [name, decode(type, Reflect.get(input, name))])
    const others = index ? Object.keys(input).filter((key) => !fields.some(({ name }) => name === key)) : []
    return Object.fromEntries([...named, ...others.map((key) => [key, decode(index.type, input[key])])]) as unknown
  },
}

const decode = (node: Node, input: unknown): unknown => (entryOf(decoders, node._tag) ?? (() => input))(node, input)

export const effect3: Library<Node> = {
  owns: (schema) => effect.astOf(schema) !== undefined,
  kindOf: ({ _tag }) => _tag,
  kinds,
  parse: (node, input) => ({ value: decode(node, input) }),
  namesOf: (node) =>
    ['Identifier', 'Brand', ...(node._tag.endsWith('Keyword') ? [] : ['Title'])].flatMap((name) => noted(node, name)),
  examplesOf: (node) => (isTransformed(node) ? undefined : (noted(node, 'Examples') as unknown[] | undefined)),
  hasChecks: ({ _tag }) => /^(Refinement|Transformation|Declaration)$/.test(_tag),
  transforms: isTransformed,
}
