import { entryOf, isObject } from '../../descriptors/codec.js'
import { tryOr } from '../../shapes/errors.js'
import { cached, memoized, reachable } from '../../shapes/maps.js'
import { type Documents, type Keywords, lastStepOf, type Schema } from './documents.js'
import { homesOf } from './openapi.js'

export const listOf = (value: unknown): Keywords[] => (Array.isArray(value) ? value.filter(isObject) : [])

/** The field that names a schema's kind. OpenAPI 2 gives just its name. */
export function tagFieldOf({ discriminator }: Keywords): string | undefined {
  const field = isObject(discriminator) ? discriminator.propertyName : discriminator
  return typeof field === 'string' ? field : undefined
}

/** Who inherits from whom among the schemas of a document, and what a discriminator calls each. */
export class Family {
  readonly names = new Map<Schema, string>()
  /** Each place where the document keeps named schemas. */
  private readonly homes: readonly Keywords[]

  constructor(
    root: Schema,
    private readonly documents: Documents,
    /** Keywords beside a `$ref` count. */
    private readonly hasSiblings: boolean,
  ) {
    this.homes = isObject(root) ? homesOf(root).map(([, schemas]) => schemas) : []
    for (const schemas of this.homes)
      for (const [name, schema] of Object.entries(schemas))
        if (isObject(schema) && !this.names.has(schema)) this.names.set(schema, name)
  }

  targetOf(schema: Keywords): Schema | undefined {
    const reference = schema.$ref ?? schema.$dynamicRef
    if (typeof reference !== 'string') return undefined
    const target = this.documents.resolve(reference, schema)
    cached(this.names, target, () => lastStepOf(reference).replace(/\.(json|ya?ml)$/, '') || 'the schema')
    return target
  }

  /** Every schema whose rules a schema takes on, itself too. */
  readonly lineageOf = memoized((schema: Keywords): ReadonlySet<Keywords> =>
    reachable([schema], (each) => {
      const target = this.targetOf(each)
      return listOf([target, ...(target === undefined || this.hasSiblings ? listOf(each.allOf) : [])])
    }),
  )

  /** The parts of a lineage whose own keywords count. */
  partsOf(schema: Keywords): Keywords[] {
    return [...this.lineageOf(schema)].filter((each) => this.hasSiblings || typeof each.$ref !== 'string')
  }

  /** The schemas that a `oneOf` or an `anyOf` refers to. */
  listedBy(parent: Keywords): Schema[] {
    return listOf(parent.oneOf ?? parent.anyOf)
      .map((branch) => this.targetOf(branch))
      .filter((target) => target !== undefined)
  }

  private mappingOf(parent: Keywords): [string, Schema][] {
    const { mapping = {} } = Object(parent.discriminator) as { mapping?: Keywords }
    const resolved = (name: string): Schema =>
      this.homes.map((schemas) => entryOf(schemas, name)).find(isObject) ?? this.documents.resolve(name, parent)
    // A mapping that leads nowhere names no branch.
    return Object.entries(mapping).flatMap(([value, name]) =>
      tryOr((): [string, Schema][] => [[value, resolved(String(name))]], []),
    )
  }

  /** The ancestors that a named schema is one kind of: they list it, or have a discriminator and list nothing. */
  parentsOf(child: Keywords): Keywords[] {
    const isParent = (each: Keywords): boolean =>
      (each.oneOf ?? each.anyOf) ? this.listedBy(each).includes(child) : tagFieldOf(each) !== undefined
    return Array.isArray(child.allOf) || this.hasSiblings
      ? this.partsOf(child).filter((each) => each !== child && isParent(each))
      : []
  }

  /** The kinds of a schema that has a discriminator and lists none. */
  childrenOf(parent: Keywords): Schema[] {
    // A broken schema elsewhere in the document is not this one's concern.
    const inherits = (each: Keywords): boolean =>
      Array.isArray(each.allOf) && each !== parent && tryOr(() => this.lineageOf(each).has(parent), false)
    const named = this.homes.flatMap((schemas) => Object.values(schemas).filter(isObject))
    return [...new Set<Schema>([...this.mappingOf(parent).map(([, child]) => child), ...named.filter(inherits)])]
  }

  /** The rule that a parent's discriminator names a child. There is none where the child's own rules give other names. */
  tagOf(parent: Keywords, child: Schema): Keywords[] {
    const field = tagFieldOf(parent)
    if (field === undefined || !isObject(child)) return []
    const mapped = this.mappingOf(parent)
      .filter(([, each]) => each === child)
      .map(([value]) => value)
    const own = child['x-discriminator-value'] ?? child['x-ms-discriminator-value'] ?? this.names.get(child)
    const rules = this.partsOf(child)
      .map(({ properties }) => entryOf(Object(properties) as Keywords, field))
      .filter(isObject)
      .flatMap((each) => this.partsOf(each))
    const allows = (value: unknown, rule: Keywords): boolean =>
      ('const' in rule ? rule.const === value : !Array.isArray(rule.enum) || rule.enum.includes(value)) &&
      [rule.type ?? 'string'].flat().includes('string')
    const values = (mapped.length > 0 ? mapped : [own]).filter(
      (value) => typeof value === 'string' && rules.every((rule) => allows(value, rule)),
    )
    return [{ required: [field], ...(values.length > 0 ? { properties: { [field]: { enum: values } } } : {}) }]
  }
}
