import { backed, backedIn, type Backing, type Judge, ofFields } from '../../generate/descriptors/backed.js'
import { type Codec, isObject } from '../../generate/descriptors/codec.js'
import { type AliasCodec, type ParsedCodec, refined, unionOf } from '../../generate/descriptors/combinators.js'
import type { StructCodec } from '../../generate/descriptors/containers.js'
import { isKind } from '../../generate/descriptors/kinds.js'
import { meaning, plain, unrefined } from '../../generate/descriptors/plain.js'
import type { DecoderCodec } from '../../generate/schemas/decoders.js'
import { isPlainObject } from '../../generate/shapes/print.js'
import { isUnrecognised, toCodec } from '../../generate/schemas/translate.js'
import { type SchemaPlace, valueAt } from './graph.js'

type Test = (value: unknown) => unknown

/** The methods by which a validator of any library says yes or no: a guard, a prism. */
const TESTS: Record<string, (result: unknown) => boolean> = {
  is: (result) => result === true,
  guard: (result) => result === true,
  getOption: (result) => isObject(result) && result._tag === 'Some',
}

/** The codecs that a codec is made of, without entering the fields of an object. */
function partsOf(codec: Codec): readonly (Codec | undefined)[] {
  if (meaning(codec) !== codec) return [meaning(codec)]
  const {
    type,
    types = [],
    head = [],
    rest,
    tail = [],
    args = [],
    indexes = [],
  } = codec as unknown as Record<'type' | 'rest', Codec> &
    Partial<Record<'types' | 'head' | 'tail' | 'args', Codec[]> & Pick<StructCodec, 'indexes'>>
  return [type, rest, ...types, ...head, ...tail, ...args, ...indexes.map((index) => index.type)]
}

const membersOf = (codec: Codec): StructCodec['members'] => (isKind(codec, 'Struct') ? codec.members : [])

function within(roots: readonly Codec[], entersFields = false): Codec[] {
  const all = new Set(roots)
  for (const codec of all) {
    const fields = entersFields ? membersOf(codec).map(({ type }) => type) : []
    for (const part of [...partsOf(codec), ...fields]) if (part) all.add(part)
  }
  return [...all]
}

const fieldsNamed = (roots: readonly Codec[], name: string, tags: SchemaPlace['tags'] = {}): Codec[] =>
  within(roots)
    .map(membersOf)
    .filter((members) => members.every(({ key, type }) => !Object.hasOwn(tags, key) || type.is(tags[key])))
    .flatMap((members) => members.flatMap(({ key, type }) => (key === name ? type : [])))

/** A library's field describes its input. As a schema of its own it gives its output. */
function asWhole(field: Codec): Codec {
  const node = field.own && field._tag === 'RefinementType' ? (field as Codec & { type: Codec }).type : field
  return (node as AliasCodec).whole?.() ?? field
}

/** The schema at a place. On the way there may be plain objects, which hold schemas or the fields of one. */
function schemasAt(value: unknown, fields: readonly string[], tags: SchemaPlace['tags']): Codec[] {
  const codec = toCodec(value)
  if (fields.length === 0) return [codec]
  if (isUnrecognised(codec)) return isObject(value) ? schemasAt(value[fields[0]], fields.slice(1), tags) : []
  const holders = fields.slice(0, -1).reduce((roots, name) => fieldsNamed(roots, name), [codec])
  return [...new Set(fieldsNamed(holders, fields.at(-1)!, tags))].map(asWhole)
}

const transforming = new WeakMap<Codec, boolean>()

function mayTransform(schema: Codec): boolean {
  if (!transforming.has(schema))
    transforming.set(
      schema,
      within([schema], true).some((part) => (part as AliasCodec).transforms),
    )
  return transforming.get(schema)!
}

/** Whether parsing left a value as it was, but for fields that it dropped. */
function isKept(output: unknown, input: unknown): boolean {
  if (Object.is(output, input)) return true
  if (!isObject(output) || !isObject(input)) return false
  const isData = Array.isArray(output) || isPlainObject(output)
  return !isData || Object.keys(output).every((key) => isKept(output[key], input[key]))
}

/** A schema may accept what it would never give, and mend it: with a fallback, by trimming or by coercion. */
const givenBy =
  ({ parse }: ParsedCodec): Judge['accepts'] =>
  (value) => {
    const parsing = parse(value)
    return parsing.issue === undefined && isKept(parsing.value, value)
  }

function judgeOf(schema: Codec, role: SchemaPlace['role']): Judge | undefined {
  if (!isUnrecognised(schema)) {
    const { judge } = schema as Partial<DecoderCodec>
    const { is, predicate } = schema as Codec & { predicate?: unknown }
    const isBlind = schema.own && role === 'output' && mayTransform(schema)
    const accepts = role === 'output' && isKind(schema, 'Parsed') ? givenBy(schema) : is
    return judge ?? (isBlind ? undefined : { accepts, source: predicate ?? is })
  }
  const validator = Object(schema.source) as Record<string, Test>
  const [name, isYes] = Object.entries(TESTS).find(([each]) => typeof validator[each] === 'function') ?? []
  return isYes && { accepts: (value) => isYes(validator[name!](value)) }
}

/** Whether the values of a field's type need no check: it has a schema of its own, or lists them. */
function standsAlone(type: Codec): boolean {
  if (backedIn(type)) return true
  const parts = partsOf(type).filter((part) => part !== undefined)
  const isWrapper = meaning(type) !== type || isKind(type, 'UnionType') || isKind(type, 'RefinementType')
  return isKind(type, 'Constant') || (isWrapper && parts.every(standsAlone))
}

function isInFields(schema: Codec, type: Codec): boolean {
  const [input, output] = [plain(isKind(schema, 'Parsed') ? schema.type : schema), plain(type)]
  if (!isKind(input, 'Struct') || !isKind(output, 'Struct')) return false
  return output.indexes.length === 0 && output.members.every((member) => standsAlone(member.type))
}

function backingOf(schema: Codec, role: SchemaPlace['role'], type: Codec): Omit<Backing, 'by'> {
  const judge = judgeOf(schema, role)
  const keys = membersOf(unrefined(type)).map(({ key }) => key)
  const { type: input } = (schema._tag === 'Parsed' ? schema : {}) as Partial<ParsedCodec>
  return {
    schema: isUnrecognised(schema) ? undefined : role === 'input' && input ? refined(input, schema.is) : schema,
    judge: judge && keys.length > 0 ? { ...judge, accepts: ofFields(keys, judge.accepts) } : judge,
    isInFields: !judge && isInFields(schema, type),
  }
}

/** A type with the schema that stands behind it. `variable` is the value of the place's reference, if that was loaded. */
export function withSchema(
  type: Codec,
  variable: unknown,
  { reference, written, members = [], fields = [], tags, role }: SchemaPlace,
): Codec {
  if (!reference) return backed(type, { by: `${written}, which is out of reach` })
  const by = [reference.printed, ...members].join('.')
  const value = valueAt(variable, members)
  if (!isObject(value)) return backed(type, { by: `${by}, which was not loaded` })
  if (role === 'guard')
    return backed(type, { by, judge: { accepts: (each) => (value as unknown as Test)(each) === true, source: value } })
  const found = schemasAt(value, fields, tags)
  // A wrapper may hide its parts. The whole schema then checks them, where it is the type.
  if (found.length === 0) return backed(type, { by: `${by}, which hides that part` })
  // Several branches of a union may have a field of that name.
  // To the compiler, any text is an object whose members are all optional.
  const fits = (each: unknown): boolean => type.is(each) && (isObject(each) || !isKind(unrefined(type), 'Struct'))
  if (found.length > 1)
    return refined(unionOf(found.map((each) => backed(type, { by, ...backingOf(each, role, type) }))), fits)
  return backed(type, { by, ...backingOf(found[0], role, type) })
}
