import { Ajv, type Options, type ValidateFunction } from 'ajv'
import draft04 from 'ajv-draft-04'
import formats from 'ajv-formats'
import { Ajv2019 } from 'ajv/dist/2019.js'
import { Ajv2020 } from 'ajv/dist/2020.js'
import { isObject } from '../../descriptors/codec.js'
import { GenerationError, messageOf } from '../../shapes/errors.js'
import { matches } from '../../text/matcher.js'
import { parsePattern } from '../../text/pattern.js'
import { ROOT_ADDRESS, type Schema, unresolved, walkSchemas } from './documents.js'

/** Ajv nests its code one level for each field, unless it is asked for all errors. */
const MAX_NESTED = 200

function safePattern(source: string): { test: (text: string) => boolean } {
  const pattern = parsePattern(source)
  return Object.assign({ test: (text: string) => matches(pattern, text) }, { toString: () => String(pattern) })
}

const OPTIONS: Options = {
  strict: false,
  logger: false,
  validateSchema: false,
  ownProperties: true,
  inlineRefs: false,
  loopRequired: 20,
  code: { regExp: Object.assign(safePattern, { code: 'safePattern' }), optimize: false },
}

const validators: readonly (readonly [RegExp, new (options: Options) => Ajv])[] = [
  [/draft-04/, draft04.default],
  [/draft-0[67]/, Ajv],
  [/2019-09/, Ajv2019],
  [/(?:)/, Ajv2020],
]

function isWide(documents: Iterable<Schema>): boolean {
  let widest = 0
  for (const document of documents)
    walkSchemas(
      document,
      0,
      ({ properties, allOf }) =>
        (widest = Math.max(widest, ...[properties, allOf].map((parts) => Object.keys(parts ?? {}).length))),
    )
  return widest > MAX_NESTED
}

/** Compiles the schema at an address, which has the last word on every value. */
export function validatorOf(
  documents: ReadonlyMap<string, Schema>,
  target: string,
  draft: string,
  hasSiblings: boolean,
): { ajv: Ajv; validate: ValidateFunction } {
  const [, Validator] = validators.find(([name]) => name.test(draft))!
  const ajv = formats.default(
    new Validator({ ...OPTIONS, allErrors: isWide(documents.values()), ignoreKeywordsWithRef: !hasSiblings }),
  )
  try {
    for (const [address, document] of documents) {
      // A draft's own meta-schema may be the document, and Ajv has it already.
      const id = isObject(document) ? (document.$id ?? document.id) : undefined
      if (typeof id === 'string') ajv.removeSchema(id.replace(/#$/, ''))
      ajv.addSchema(document, address)
    }
    return { ajv, validate: ajv.compile({ $ref: target }) }
  } catch (error) {
    const { missingRef } = error as { missingRef?: string }
    throw missingRef
      ? unresolved(missingRef.replace(ROOT_ADDRESS, '').replace('file:///', ''))
      : new GenerationError(`The schema is not valid: ${messageOf(error)}.`)
  }
}
