import type { Codec } from '../descriptors/codec.js'
import { converted, unionOf } from '../descriptors/combinators.js'
import { textOf } from '../descriptors/scalars.js'
import { memoized } from '../shapes/maps.js'
import * as effect from './effect-parts.js'
import { type Links, sourceOf, valueIn } from './effect4-declared.js'
import type { Library, Translation, Translator } from './library.js'
import * as rules from './rules.js'

interface Annotations extends Record<string, unknown>, Links<Node> {
  readonly representation?: { readonly id: string; readonly payload?: { readonly divisor?: number } | null }
  readonly arbitraryConstraint?: Record<string, unknown>
}

interface Filter {
  readonly annotations?: Annotations
  readonly checks?: readonly Filter[]
}

interface Node extends effect.Ast<Node>, Filter {
  readonly encoding?: readonly { readonly to: Node }[]
  readonly context?: { readonly isOptional: boolean }
  readonly elements: readonly Node[]
  readonly rest: readonly Node[]
  readonly parts: readonly Node[]
  readonly thunk: () => Node
}

interface Schema {
  rebuild(ast: object): Schema
  makeOption(input: unknown): effect.Result
}

const encodedOf = (node: Node): Node => (node.encoding ? encodedOf(node.encoding.at(-1)!.to) : node)
const isOptional = (node: Node): boolean => encodedOf(node).context?.isOptional === true

const kinds: Record<string, Translator<Node>> = {
  ...effect.commonKinds<Node>(''),
  TemplateLiteral: ({ parts }) => effect.template(parts),
  Arrays: ({ elements, rest }, { of }) =>
    effect.list(elements.map(of), elements.filter((each) => !isOptional(each)).length, rest.map(of)),
  Objects: (node, translation) => effect.struct(node, translation, ({ type }) => isOptional(type)),
  Suspend: ({ thunk }, { follow }) => follow(thunk),
}

const rulesIn = ({ checks = [] }: Filter): (rules.Rule | undefined)[] =>
  checks.flatMap((check) => [
    ...rulesIn(check),
    ...effect.rulesOf({
      ...check.annotations?.arbitraryConstraint,
      multipleOf: check.annotations?.representation?.payload?.divisor,
    }),
  ])

const constraintOf = ({ checks = [], annotations }: Filter): object =>
  Object.assign({}, annotations?.arbitraryConstraint, ...checks.map(constraintOf)) as object

/** A node with an encoding takes what its last link does, and its own checks come after the decoding. */
const encoded =
  (kind: Translator<Node>): Translator<Node> =>
  (node, translation) =>
    node.encoding ? rules.convertible(translation.of(node.encoding.at(-1)!.to)) : kind(node, translation)

/** A link that starts from text does not say which text it takes. Most take a decimal number. */
const DECIMAL = unionOf(
  [/^-?0\.\d{1,18}$/, /^-?[1-9]\d{0,2}(\.\d{1,4})?$/, /^-?[1-9]\d{0,24}(\.\d{1,18})?$/].map((model) =>
    textOf({ models: [model] }),
  ),
)

function declaration(schema: Schema, node: Node, translation: Translation<Node>): Codec {
  const { annotations = {}, typeParameters } = node
  const name = annotations.representation?.id.split('/').at(-1)
  const platform = effect.declared(name ?? '', typeParameters.map(translation.of))
  const parameters = typeParameters.map((each) => schema.rebuild(each))
  const source = platform ? undefined : sourceOf(annotations, parameters, constraintOf(node))
  if (!source) return rules.applyRules(platform ?? rules.UNTYPED, rulesIn(node))
  const { from, decode } = source
  const input = translation.of(from)
  // The type parameters stay encoded, since the declaration decodes them itself.
  if (parameters.length > 0) return converted(input, decode, name)
  const isText = from._tag === 'String' && !from.checks
  const type = isText ? unionOf([DECIMAL, rules.convertible(input)], [3, 1]) : input
  const decoder = decoderOf(schema, from)
  return converted(type, (value) => decode(valueIn(decoder.makeOption(value))), name)
}

/**
 * A schema has no method that decodes. It has one that checks a value against a tree, and that hands the tree the
 * library's own compiler. So a tree that only passes on to another gets that one decoded.
 */
function decoderOf(schema: Schema, node: Node): Schema {
  const getParser = (compile: (ast: Node) => unknown): unknown => compile(node)
  const bare = {
    _tag: 'Unknown',
    checks: undefined,
    encoding: undefined,
    encodingChecks: undefined,
    context: undefined,
    annotations: undefined,
  }
  const passer: object = Object.assign(Object.create(node) as object, bare, { getParser, recur: () => passer })
  return schema.rebuild(passer)
}

export const isEffect4 = (schema: object): boolean => effect.astOf(schema) !== undefined && 'rebuild' in schema

export function effect4(schema: object): Library<Node> {
  const decoderFor = memoized((node: Node) => decoderOf(schema as Schema, node))
  return {
    owns: isEffect4,
    kindOf: ({ _tag }) => _tag,
    kinds: {
      ...Object.fromEntries(Object.entries(kinds).map(([name, kind]) => [name, encoded(kind)])),
      Declaration: encoded((node, translation) => declaration(schema as Schema, node, translation)),
    },
    rulesOf: (node) => (node.encoding || node._tag === 'Declaration' ? [] : rulesIn(node)),
    parse: (node, input) => {
      const { _tag, value } = decoderFor(node).makeOption(input)
      return _tag === 'Some' ? { value } : { issue: 'the schema refuses it' }
    },
    namesOf: (node) =>
      [node, ...(node.checks ?? [])].flatMap(({ annotations: all }) =>
        [all?.identifier, all?.title, all?.brands].flat(),
      ),
    examplesOf: (node) =>
      node.encoding ? undefined : ((node.checks?.at(-1) ?? node).annotations?.examples as unknown[] | undefined),
    hasChecks: (node) =>
      Boolean(node.checks ?? node.encoding) || node._tag === 'Declaration' || node._tag === 'TemplateLiteral',
    transforms: ({ encoding }) => encoding !== undefined,
  }
}
