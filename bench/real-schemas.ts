// Usage: tsx bench/real-schemas.ts <JSON file>... Draws 100 values of each schema, or of each component of an OpenAPI document.
import { readFileSync } from 'node:fs'
import { basename } from 'node:path'
import { Ajv } from 'ajv'
import draft04 from 'ajv-draft-04'
import formats from 'ajv-formats'
import { Ajv2020 } from 'ajv/dist/2020.js'
import { jsonSchema, sample } from 'arbitype'

interface Document {
  readonly $schema?: string
  readonly openapi?: string
  readonly components?: { readonly schemas?: object }
}

const counts = { valid: 0, unchecked: 0, invalid: 0, refused: 0, slow: 0 }

/** Ajv refuses `nullable` without `type`, and takes `id` and `$id` in an example for addresses. */
const forAjv = (document: Document): object =>
  JSON.parse(JSON.stringify(document), (key, value: Record<string, unknown> | null) => {
    if (document.openapi && key === 'example') return undefined
    if (value?.nullable !== true || value.type !== undefined) return value
    const { nullable: _, ...rest } = value
    return { anyOf: [{ type: 'null' }, rest] }
  }) as object

/** A validator of the document as it was published, which knows nothing of how arbitype reads it. */
function validatorOf(document: Document): (pointer: string) => ((value: unknown) => unknown) | undefined {
  const { $schema = '', openapi = '' } = document
  const Validator = $schema.includes('draft-04')
    ? draft04.default
    : /2019|2020/.test($schema) || openapi.startsWith('3.1')
      ? Ajv2020
      : Ajv
  const ajv = formats.default(
    new Validator({
      strict: false,
      logger: false,
      validateSchema: false,
      ignoreKeywordsWithRef: Validator !== Ajv2020,
    }),
  )
  return (pointer) => {
    try {
      if (!ajv.getSchema('document')) ajv.addSchema(forAjv(document), 'document')
      return ajv.getSchema(`document${pointer}`)
    } catch {
      return undefined
    }
  }
}

function judge(
  document: Document,
  name: string | undefined,
  validate: ((value: unknown) => unknown) | undefined,
): [keyof typeof counts, string?] {
  const start = performance.now()
  let values: unknown[]
  try {
    values = sample(jsonSchema(document, { pointer: name }), { count: 100, seed: 1 })
  } catch (error) {
    return ['refused', (error as Error).message.split('\n')[0]]
  }
  const seconds = (performance.now() - start) / 1000
  if (seconds > 5) return ['slow', `${seconds.toFixed(1)} s`]
  try {
    if (!validate) return ['unchecked']
    return values.every((value) => validate(value))
      ? ['valid']
      : ['invalid', JSON.stringify((validate as { errors?: unknown[] }).errors?.[0])]
  } catch {
    return ['unchecked']
  }
}

for (const file of process.argv.slice(2)) {
  const document = JSON.parse(readFileSync(file, 'utf8')) as Document
  const validatorFor = validatorOf(document)
  for (const name of document.openapi ? Object.keys(document.components?.schemas ?? {}) : [undefined]) {
    const [verdict, detail] = judge(
      document,
      name,
      validatorFor(name ? `#/components/schemas/${encodeURIComponent(name)}` : ''),
    )
    counts[verdict]++
    if (detail) console.log(`${verdict} ${basename(file)} ${name ?? ''}: ${detail.slice(0, 250)}`)
  }
}
console.log(counts)
