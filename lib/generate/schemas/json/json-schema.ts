import { Ajv, type Options, type ValidateFunction } from 'ajv'
import draft04 from 'ajv-draft-04'
import formats from 'ajv-formats'
import { Ajv2019 } from 'ajv/dist/2019.js'
import { Ajv2020 } from 'ajv/dist/2020.js'
import { isObject } from '../../descriptors/codec.js'
import type { TypedCodec } from '../../descriptors/descriptor.js'
import { parsedBy } from '../../descriptors/parsed.js'
import { GenerationError, messageOf } from '../../shapes/errors.js'
import { printValue } from '../../shapes/print.js'
import { didYouMean } from '../../text/nearest.js'
import { parsePattern } from '../../text/pattern.js'
import { Documents, resolveAddress, ROOT_ADDRESS, type Schema, unresolved, walkSchemas } from './documents.js'
import { JsonTranslator } from './translate.js'

interface JsonSchemaOptions {
  /** The schema within the document: a pointer such as `#/$defs/Pet`, or the name of a definition or an OpenAPI component. */
  readonly pointer?: string
  /** Other documents that `$ref` names, by address: `{ 'money.json': … }`. Nothing is ever fetched. */
  readonly documents?: Readonly<Record<string, object | boolean>>
}

const AJV_OPTIONS: Options = {
  strict: false,
  logger: false,
  validateSchema: false,
  ownProperties: true,
  code: { regExp: Object.assign(parsePattern, { code: 'parsePattern' }), optimize: false },
}

const validators: readonly (readonly [RegExp, new (options: Options) => Ajv])[] = [
  [/draft-04/, draft04.default],
  [/draft-0[67]/, Ajv],
  [/2019-09/, Ajv2019],
  [/(?:)/, Ajv2020],
]

/** A copy that one validator can take: OpenAPI 3.0 and schemas that name no draft mix the drafts' spellings. */
function normalised(document: unknown, isDraft4: boolean): Schema {
  walkSchemas(document, null, () => null)
  const copy = JSON.parse(JSON.stringify(document)) as Schema
  walkSchemas(copy, null, (schema) => {
    delete schema.example
    delete schema.examples
    if (!isDraft4 && typeof schema.id === 'string') delete schema.id
    if (typeof schema.required === 'boolean') delete schema.required
    if (schema.type === undefined && typeof schema.nullable === 'boolean') delete schema.nullable
    for (const [bound, flag] of [
      ['minimum', 'exclusiveMinimum'],
      ['maximum', 'exclusiveMaximum'],
    ]) {
      if (!isDraft4 && typeof schema[flag] === 'boolean') schema[flag] = schema[flag] ? schema[bound] : undefined
    }
    return null
  })
  return copy
}

function draftOf(document: unknown): string {
  if (isObject(document) && typeof document.$schema === 'string') return document.$schema
  let draft = ''
  walkSchemas(document, null, ({ items }) => ((draft ||= Array.isArray(items) ? 'draft-07' : ''), null))
  return draft
}

function pointerIn(document: Schema, wanted: string | undefined): string {
  if (!isObject(document)) return '#'
  if (wanted !== undefined && /^#?\//.test(wanted)) return wanted.replace(/^#?/, '#')
  const components = isObject(document.components) ? document.components.schemas : undefined
  const homes = Object.entries({
    'components/schemas': components,
    $defs: document.$defs,
    definitions: document.definitions,
  })
  const pointers = new Map(
    homes.flatMap(([home, schemas]) =>
      Object.keys(schemas ?? {}).map((name) => [name, `#/${home}/${encodeURIComponent(name)}`]),
    ),
  )
  const names = [...pointers.keys()]
  if (wanted === undefined) {
    if (!(document.openapi ?? document.swagger) || '$ref' in document) return '#'
    throw new GenerationError(
      `This OpenAPI document holds many schemas. Name one of: ${names.slice(0, 20).join(', ')}.`,
    )
  }
  if (!pointers.has(wanted))
    throw new GenerationError(`The document has no schema named ${wanted}.${didYouMean(wanted, names)}`)
  return pointers.get(wanted)!
}

function compile(ajv: Ajv, documents: ReadonlyMap<string, Schema>, target: string): ValidateFunction {
  try {
    for (const [address, document] of documents) {
      // A draft's own meta-schema may be the document, and Ajv has it already.
      const id = isObject(document) ? (document.$id ?? document.id) : undefined
      if (typeof id === 'string') ajv.removeSchema(id.replace(/#$/, ''))
      ajv.addSchema(document, address)
    }
    return ajv.compile({ $ref: target })
  } catch (error) {
    const { missingRef } = error as { missingRef?: string }
    throw missingRef
      ? unresolved(missingRef.replace(ROOT_ADDRESS, '').replace('file:///', ''))
      : new GenerationError(`The schema is not valid: ${messageOf(error)}.`)
  }
}

/**
 * A descriptor for a JSON Schema of draft 4, 6, 7, 2019-09 or 2020-12, or for a schema in an OpenAPI 3 document.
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
  const draft = draftOf(document)
  const given = Object.entries({ ...options.documents, [ROOT_ADDRESS]: document })
  const all = new Map(
    given.map(([address, each]) => [
      resolveAddress(address, ROOT_ADDRESS),
      normalised(each, draft.includes('draft-04')),
    ]),
  )
  const ajv = formats.default(new (validators.find(([name]) => name.test(draft))![1])(AJV_OPTIONS))
  const target = ROOT_ADDRESS + pointerIn(all.get(ROOT_ADDRESS)!, options.pointer)
  const validate = compile(ajv, all, target)
  const documents = new Documents((address) => ajv.getSchema(address)?.schema)
  for (const [address, each] of all) documents.add(each, address)
  const type = new JsonTranslator(documents).value(documents.resolve(target, true))
  return parsedBy(type, (value) =>
    validate(value) ? { value } : { issue: ajv.errorsText(validate.errors, { dataVar: 'value' }) },
  )
}
