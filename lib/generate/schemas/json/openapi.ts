import { entryOf, isObject } from '../../descriptors/codec.js'
import { GenerationError } from '../../shapes/errors.js'
import { didYouMean } from '../../text/nearest.js'
import type { Documents, Keywords, Schema } from './documents.js'

export type Direction = 'request' | 'response'

const METHODS = ['get', 'put', 'post', 'delete', 'options', 'head', 'patch', 'trace']
const MAX_HOPS = 32

export const isOpenApi = (document: unknown): boolean =>
  isObject(document) && /^(string|number)$/.test(typeof (document.openapi ?? document.swagger))

const valuesOf = (holder: unknown): Keywords[] => (isObject(holder) ? Object.values(holder).filter(isObject) : [])

/** Where a document keeps its named schemas, as pointers. */
export const homesOf = (document: Keywords): (readonly [pointer: string, schemas: Keywords])[] =>
  Object.entries({
    'components/schemas': isObject(document.components) ? document.components.schemas : undefined,
    $defs: document.$defs,
    definitions: document.definitions,
  }).filter((home): home is [string, Keywords] => isObject(home[1]))

/** The operations of an OpenAPI document, and the schemas of their bodies. */
class Operations {
  private readonly byId = new Map<string, readonly [operation: Keywords, path: Keywords]>()

  constructor(
    document: Keywords,
    private readonly documents: Documents,
  ) {
    const paths = [...valuesOf(document.paths), ...valuesOf(document.webhooks)]
    for (const path of paths.map((each) => this.followed(each))) {
      for (const operation of METHODS.map((method) => path[method]).filter(isObject))
        if (typeof operation.operationId === 'string') this.byId.set(operation.operationId, [operation, path])
    }
  }

  get ids(): string[] {
    return [...this.byId.keys()]
  }

  private followed(start: unknown): Keywords {
    let node = Object(start) as Keywords
    for (let hops = 0; hops < MAX_HOPS && typeof node.$ref === 'string'; hops++)
      node = Object(this.documents.resolve(node.$ref, node)) as Keywords
    return node
  }

  /** A body's schema: that of JSON, if it has several media types. */
  private schemaIn(body: unknown): Schema | undefined {
    const { content, schema } = this.followed(body)
    const types = Object.keys(content ?? {}).toSorted((a, b) => Number(b.includes('json')) - Number(a.includes('json')))
    const found = [...types.map((type) => (entryOf(content as Keywords, type) as Keywords | undefined)?.schema), schema]
    return found.find((each) => each !== undefined) as Schema | undefined
  }

  private request(operation: Keywords, path: Keywords): Schema | undefined {
    const parameters = [...valuesOf(operation.parameters), ...valuesOf(path.parameters)].map((each) =>
      this.followed(each),
    )
    const form = parameters.filter((each) => each.in === 'formData')
    const fields = {
      type: 'object',
      properties: Object.fromEntries(form.map((each) => [String(each.name), each])),
      required: form.filter(({ required }) => required).map(({ name }) => name),
    }
    return (
      this.schemaIn(operation.requestBody ?? parameters.find((each) => each.in === 'body')) ??
      (form.length > 0 ? fields : undefined)
    )
  }

  private response({ responses }: Keywords): Schema | undefined {
    const all = Object(responses) as Keywords
    const successes = Object.keys(all)
      .filter((status) => status.startsWith('2'))
      .toSorted()
    // Where a success is listed, the default is an error.
    return (successes.length > 0 ? successes : ['default'])
      .map((status) => this.schemaIn(all[status]))
      .find((each) => each !== undefined)
  }

  schemaOf(id: string, direction: Direction | undefined): Schema | undefined {
    const [operation, path] = this.byId.get(id) ?? []
    if (!operation) return undefined
    if (!direction)
      throw new GenerationError(
        `${id} is an operation. Say which of its bodies you want, with the direction request or response.`,
      )
    const schema = direction === 'request' ? this.request(operation, path!) : this.response(operation)
    if (schema !== undefined) return schema
    throw new GenerationError(
      `The operation ${id} has no ${direction === 'request' ? 'request body' : 'successful response with a body'}.`,
    )
  }
}

/** The pointer for a name, or an operation's schema. */
export function findSchema(
  document: Schema,
  wanted: string | undefined,
  direction: Direction | undefined,
  documents: () => Documents,
): string | Schema {
  if (!isObject(document)) return '#'
  if (wanted !== undefined && /^#?\//.test(wanted)) return wanted.replace(/^#?/, '#')
  const escaped = (name: string): string => encodeURIComponent(name.replaceAll('~', '~0').replaceAll('/', '~1'))
  const pointers = new Map(
    homesOf(document).flatMap(([home, schemas]) =>
      Object.keys(schemas).map((name) => [name, `#/${home}/${escaped(name)}`]),
    ),
  )
  const names = [...pointers.keys()]
  if (wanted === undefined) {
    if (!isOpenApi(document) || '$ref' in document) return '#'
    throw new GenerationError(
      `This OpenAPI document holds many schemas. Name one of: ${names.slice(0, 20).join(', ')}.`,
    )
  }
  if (pointers.has(wanted)) return pointers.get(wanted)!
  const operations = isOpenApi(document) ? new Operations(document, documents()) : undefined
  const found = operations?.schemaOf(wanted, direction)
  if (found !== undefined) return found
  throw new GenerationError(
    `The document has no schema named ${wanted}.${didYouMean(wanted, [...names, ...(operations?.ids ?? [])])}`,
  )
}
