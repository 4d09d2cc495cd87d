import { isObject, once } from '../../descriptors/codec.js'
import { parsedBy } from '../../descriptors/combinators.js'
import type { TypedCodec } from '../../descriptors/descriptor.js'
import { printValue } from '../../shapes/print.js'
import { oneOf, warnOfUnknown } from '../../text/option-names.js'
import { Documents, EXAMPLES, resolveAddress, ROOT_ADDRESS, type Schema, schemasIn } from './documents.js'
import { type Dialect, Extraction } from './extract.js'
import { tagFieldOf } from './family.js'
import { type Direction, findSchema, isOpenApi } from './openapi.js'
import { JsonTranslator } from './translate.js'
import { validatorOf } from './validator.js'

interface JsonSchemaOptions {
  /** The schema within the document: a pointer such as `#/$defs/Pet`, or the name of a definition or an OpenAPI component. */
  readonly pointer?: string
  /** A request has no `readOnly` field, and a response no `writeOnly` one. With it, `pointer` may be an `operationId`. */
  readonly direction?: Direction
  /** Other documents that `$ref` names, by address: `{ 'money.json': … }`. Nothing is ever fetched. */
  readonly documents?: Readonly<Record<string, object | boolean>>
}

const MAX_ISSUES = 3
const EXCLUSIVE = { minimum: 'exclusiveMinimum', maximum: 'exclusiveMaximum' }

/** A copy that one validator can take: OpenAPI 3.0 and schemas that name no draft mix the drafts' spellings. */
function normalised(document: unknown, isDraft4: boolean, { hasNullable }: Dialect): Schema {
  // A document beyond the limits must not reach `stringify`.
  schemasIn(document)
  const copy = JSON.parse(JSON.stringify(document)) as Schema
  for (const schema of schemasIn(copy)) {
    // As text, so that nothing takes an `id` or a `$ref` in an example for a schema's.
    const examples = [
      Array.isArray(schema.examples) ? schema.examples : [],
      'example' in schema ? [schema.example] : [],
      'default' in schema ? [schema.default] : [],
    ].flat()
    if (examples.length > 0) schema[EXAMPLES] = JSON.stringify(examples)
    delete schema.default
    delete schema.example
    delete schema.examples
    if (!isDraft4 && typeof schema.id === 'string') delete schema.id
    if (typeof schema.required === 'boolean') delete schema.required
    if ((schema.type === undefined || !hasNullable) && typeof schema.nullable === 'boolean') delete schema.nullable
    for (const [bound, flag] of Object.entries(EXCLUSIVE))
      if (!isDraft4 && typeof schema[flag] === 'boolean') schema[flag] = schema[flag] ? schema[bound] : undefined
  }
  return copy
}

function draftOf(document: unknown): string {
  if (isObject(document) && typeof document.$schema === 'string') return document.$schema
  return schemasIn(document).some(({ items }) => Array.isArray(items)) ? 'draft-07' : ''
}

/** A schema that names no draft may have been cut out of any document, so both count there. */
function dialectOf(document: Schema): Dialect {
  const { openapi, swagger, $schema } = Object(document) as Record<string, string | undefined>
  if (isOpenApi(document)) {
    const is30 = /^3(\.0|$)/.test(String(openapi))
    return { hasSiblings: !is30 && swagger === undefined, hasNullable: is30 }
  }
  return { hasSiblings: !/draft-0[467]/.test(String($schema)), hasNullable: typeof $schema !== 'string' }
}

const hasDiscriminator = (document: Schema): boolean =>
  schemasIn(document).some((schema) => isObject(schema.discriminator) && tagFieldOf(schema) !== undefined)

function translated(given: ReadonlyMap<string, Schema>, pointer: string, dialect: Dialect): TypedCodec<never> {
  const draft = draftOf(given.get(ROOT_ADDRESS))
  const all = new Map(
    Array.from(given, ([address, each]) => [address, normalised(each, draft.includes('draft-04'), dialect)]),
  )
  const target = ROOT_ADDRESS + pointer
  const { ajv, validate } = validatorOf(all, target, draft, dialect.hasSiblings)
  const documents = new Documents(all, (address) => ajv.getSchema(address)?.schema)
  const type = new JsonTranslator(documents, dialect.hasSiblings).value(documents.resolve(target, true))
  const issue = (): string => ajv.errorsText(validate.errors?.slice(0, MAX_ISSUES), { dataVar: 'value' })
  return parsedBy(type, (value) =>
    validate(value) ? { value } : { issue: issue() },
  ) as TypedCodec as TypedCodec<never>
}

/**
 * A descriptor for a JSON Schema of draft 4, 6, 7, 2019-09 or 2020-12, or for a schema in an OpenAPI document.
 * Every value is checked against the document before it is handed out.
 *
 * @example
 * sample(jsonSchema<Pet>(openApi, { pointer: 'Pet' }), { count: 10 })
 */
export function jsonSchema<T = unknown>(document: object | boolean, options: JsonSchemaOptions = {}): TypedCodec<T> {
  if (typeof document !== 'boolean' && (!isObject(document) || Array.isArray(document))) {
    throw new TypeError(
      `jsonSchema() needs the parsed document, an object, and got ${printValue(document).slice(0, 40)}.`,
    )
  }
  warnOfUnknown('jsonSchema()', options, ['pointer', 'documents', 'direction'])
  const root = document as Schema
  const direction = options.direction && oneOf('direction', options.direction, ['request', 'response'])
  const named = Object.entries({ ...options.documents, [ROOT_ADDRESS]: root })
  const given = new Map(named.map(([address, each]) => [resolveAddress(address, ROOT_ADDRESS), each as Schema]))
  const documents = once(() => new Documents(given))
  const dialect = dialectOf(root)
  const found = findSchema(root, options.pointer, direction, documents)
  if (typeof found === 'string' && !direction && !isOpenApi(root) && !hasDiscriminator(root))
    return translated(given, found, dialect)
  const schema = typeof found === 'string' ? documents().resolve(ROOT_ADDRESS + found, true) : found
  const plain = new Extraction(root, documents(), dialect, direction).of(schema)
  return translated(new Map([[ROOT_ADDRESS, plain]]), '#', { hasSiblings: true, hasNullable: true })
}
