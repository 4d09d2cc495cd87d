import type { Codec } from '../descriptors/codec.js'
import { ungenerated } from '../descriptors/combinators.js'
import { Documents, ROOT_ADDRESS, type Schema } from './json/documents.js'
import { JsonTranslator } from './json/translate.js'
import { type Library, parseStandard } from './library.js'

interface Standard {
  readonly '~standard': {
    readonly vendor: string
    readonly jsonSchema?: { input(options: { target: string }): Schema }
  }
}

function throughJsonSchema({ '~standard': { vendor, jsonSchema } }: Standard): Codec {
  if (!jsonSchema) return ungenerated(`a ${vendor} schema`, "the library can't export JSON Schema", { names: [] })
  const document = jsonSchema.input({ target: 'draft-2020-12' })
  const documents = new Documents(() => undefined)
  documents.add(document, ROOT_ADDRESS)
  return new JsonTranslator(documents).value(document)
}

/** Any other Standard Schema. */
export const standard: Library<Standard> = {
  owns: (schema) => '~standard' in schema,
  kindOf: () => 'schema',
  kinds: { schema: throughJsonSchema },
  parse: parseStandard,
  namesOf: () => [],
  hasChecks: () => false,
  transforms: () => false,
}
