import type { Ajv, KeywordDefinition, Options, ValidateFunction } from 'ajv'
import { isObject } from '../../descriptors/codec.js'
import { GenerationError, messageOf } from '../../shapes/errors.js'
import { contentKey } from '../../shapes/stored.js'
import { matches } from '../../text/matcher.js'
import { parsePattern } from '../../text/pattern.js'
import { type Keywords, ROOT_ADDRESS, type Schema, schemasIn, unresolved } from './documents.js'
import load from './load-ajv.cjs'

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

/** Ajv's own compares every pair of objects. */
const UNIQUE_ITEMS: KeywordDefinition = {
  keyword: 'uniqueItems',
  type: 'array',
  schemaType: 'boolean',
  errors: false,
  error: { message: 'must NOT have duplicate items' },
  validate: (isUnique: boolean, items: unknown[]) => !isUnique || new Set(items.map(contentKey)).size === items.length,
}

const DRAFTS = [
  [/draft-04/, 'draft4'],
  [/draft-0[67]/, 'draft7'],
  [/2019-09/, 'draft2019'],
  [/(?:)/, 'draft2020'],
] as const

const isWide = ({ properties, allOf }: Keywords): boolean =>
  [properties, allOf].some((parts) => Object.keys(parts ?? {}).length > MAX_NESTED)

/** Compiles the schema at an address, which has the last word on every value. */
export function validatorOf(
  documents: ReadonlyMap<string, Schema>,
  target: string,
  draft: string,
  hasSiblings: boolean,
): { ajv: Ajv; validate: ValidateFunction } {
  const [, name] = DRAFTS.find(([address]) => address.test(draft))!
  const Validator = load[name]()
  const addFormats = load.formats()
  const allErrors = [...documents.values()].flatMap(schemasIn).some(isWide)
  const ajv = addFormats(new Validator({ ...OPTIONS, allErrors, ignoreKeywordsWithRef: !hasSiblings }))
  ajv.removeKeyword('uniqueItems').addKeyword(UNIQUE_ITEMS)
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
