import type { Codec } from '../descriptors/codec.js'
import { ungenerated } from '../descriptors/combinators.js'
import { Documents, ROOT_ADDRESS, type Schema } from './json/documents.js'
import { JsonTranslator } from './json/translate.js'
import { type Library, parseStandard } from './library.js'

const WAY_ROUND =
  'Convert the schema to JSON Schema and pass that to jsonSchema(), or use its TypeScript type with arbitraryOf<T>()'

/** Libraries that are not read, by members that their schemas have. */
const FOREIGN = {
  Joi: '$_root $_terms',
  Superstruct: 'coercer refiner',
  Runtypes: 'guard check withConstraint',
  Mongoose: 'paths tree',
  decoders: 'decode verify reject',
}

export const foreignLibraryOf = (schema: object): string | undefined =>
  '~standard' in schema
    ? undefined
    : Object.entries(FOREIGN).find(
        ([name, members]) =>
          members.split(' ').every((key) => key in schema) && (typeof schema === 'object' || name === 'Runtypes'),
      )?.[0]

export const foreignRefusal = (schema: object): string =>
  `This is a schema of ${foreignLibraryOf(schema)}, which arbitype does not read. ${WAY_ROUND}.`

interface Standard {
  readonly '~standard': {
    readonly vendor: string
    readonly jsonSchema?: { input(options: { target: string }): Schema }
  }
}

function throughJsonSchema({ '~standard': { vendor, jsonSchema } }: Standard): Codec {
  const reason = `arbitype does not read that library, and it can't export JSON Schema. ${WAY_ROUND}`
  if (!jsonSchema) return ungenerated(`a ${vendor} schema`, reason, { names: [] })
  const document = jsonSchema.input({ target: 'draft-2020-12' })
  return new JsonTranslator(new Documents([[ROOT_ADDRESS, document]])).value(document)
}

/** Any other Standard Schema. */
export const standard: Library<Standard> = {
  owns: (schema) => '~standard' in schema,
  kindOf: () => 'schema',
  kinds: { schema: throughJsonSchema },
  parse: parseStandard,
}
