import { isObject } from '../../descriptors/codec.js'
import { GenerationError, tryOr } from '../../shapes/errors.js'

export type Keywords = Readonly<Record<string, unknown>>
export type Schema = Keywords | boolean

/** The address of a document that has none of its own. */
export const ROOT_ADDRESS = 'file:///schema'

/** A keyword of our own: a schema that values also fit, if any can. */
export const PREFERRED = 'x-arbitype-preferred'

/** Another: the JSON text of a schema's examples and its default. */
export const EXAMPLES = 'x-arbitype-examples'

const MAX_DEPTH = 256
const MAX_NODES = 2_000_000
const DATA = new Set(['const', 'enum', 'default', 'example', 'examples'])
/** Keywords whose keys are the user's names, which may look like keywords. */
const NAMED = new Set([
  'properties',
  'patternProperties',
  '$defs',
  'definitions',
  'dependentSchemas',
  'dependencies',
  'schemas',
  'responses',
])

/** Visits every object that may be a schema. What `visit` returns is handed to the objects within. */
function walkSchemas<State>(
  root: unknown,
  start: State,
  visit: (schema: Record<string, unknown>, state: State) => State,
): void {
  let nodes = 0
  const walk = (node: unknown, state: State, depth: number, isNames: boolean): void => {
    if (!isObject(node)) return
    if (depth > MAX_DEPTH || ++nodes > MAX_NODES) {
      const limit = depth > MAX_DEPTH ? `nests more than ${MAX_DEPTH} levels deep` : `has more than ${MAX_NODES} parts`
      throw new GenerationError(`The schema ${limit}. Split it into definitions, and join them with $ref.`)
    }
    const isSchema = !isNames && !Array.isArray(node)
    const inner = isSchema ? visit(node, state) : state
    for (const [key, child] of Object.entries(node)) {
      if (!isSchema || !DATA.has(key)) walk(child, inner, depth + 1, isSchema && NAMED.has(key))
    }
  }
  walk(root, start, 0, false)
}

/** Every object that may be a schema, outer ones first. It throws if the document is too large or too deep. */
export function schemasIn(document: unknown): Record<string, unknown>[] {
  const all: Record<string, unknown>[] = []
  walkSchemas(document, 0, (schema) => all.push(schema))
  return all
}

export const withoutFragment = (address: string): string => address.replace(/#.*/s, '')

export const lastStepOf = (reference: string): string => decodeURIComponent(reference.split(/[/#]/).at(-1)!)

export const resolveAddress = (reference: string, base: string): string =>
  tryOr(() => new URL(reference, base).href, reference)

/** The address that a schema gives itself. Draft 4 spells it `id`. */
function idOf(schema: Keywords, isDraft4: boolean): string | undefined {
  const id = schema.$id ?? (isDraft4 ? schema.id : undefined)
  return typeof id === 'string' ? id : undefined
}

/** Every schema that a reference can name. Nothing is ever fetched. */
export class Documents {
  private readonly byAddress = new Map<string, Schema>()
  private readonly bases = new Map<Schema, string>()
  private readonly dynamicAnchors = new Map<string, Map<string, Schema>>()

  constructor(
    given: Iterable<readonly [address: string, Schema]>,
    private readonly known?: (address: string) => Schema | undefined,
  ) {
    for (const [address, document] of given) this.add(document, address)
  }

  private add(document: Schema, address: string): void {
    this.byAddress.set(address, document)
    const isDraft4 = isObject(document) && String(document.$schema).includes('draft-04')
    walkSchemas(document, address, (schema, outer) => {
      const id = idOf(schema, isDraft4)
      const own = id === undefined ? outer : resolveAddress(id, outer)
      const base = withoutFragment(own)
      if (id !== undefined) this.byAddress.set(own.replace(/#$/, ''), schema)
      const dynamic = schema.$recursiveAnchor === true ? '' : schema.$dynamicAnchor
      for (const anchor of [schema.$anchor, dynamic])
        if (typeof anchor === 'string') this.byAddress.set(`${base}#${anchor}`, schema)
      if (typeof dynamic === 'string')
        this.dynamicAnchors.set(base, new Map(this.anchorsOf(schema, base)).set(dynamic, schema))
      this.bases.set(schema, base)
      return base
    })
  }

  /** The dynamic anchors of the resource that a schema lies in. */
  anchorsOf(schema: Schema, base = this.bases.get(schema)): ReadonlyMap<string, Schema> {
    return this.dynamicAnchors.get(base ?? '') ?? new Map()
  }

  resolve(reference: string, from: Schema): Schema {
    const address = resolveAddress(reference, this.bases.get(from) ?? ROOT_ADDRESS)
    const home = withoutFragment(address)
    const other = this.byAddress.has(home) ? undefined : this.known?.(home)
    if (other !== undefined) this.add(other, home)
    const fragment = decodeURIComponent(address.slice(home.length + 1))
    const steps = fragment
      .split('/')
      .slice(1)
      .map((step) => step.replaceAll('~1', '/').replaceAll('~0', '~'))
    const found: unknown = /^[^/]/.test(fragment)
      ? this.byAddress.get(`${home}#${fragment}`)
      : steps.reduce<unknown>((node, step) => (isObject(node) ? node[step] : undefined), this.byAddress.get(home))
    if (isObject(found) || typeof found === 'boolean') return found
    throw unresolved(reference)
  }
}

export const unresolved = (reference: string): GenerationError =>
  new GenerationError(
    `The schema refers to ${reference}, which is not there. Nothing is fetched: correct the $ref, or supply that document.`,
  )
