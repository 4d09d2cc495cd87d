import { entryOf, isObject } from '../../descriptors/codec.js'
import type { Documents, Keywords, Schema } from './documents.js'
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
  private readonly lineages = new Map<Keywords, Set<Keywords>>()

  constructor(
    private readonly root: Schema,
    private readonly documents: Documents,
    /** Keywords beside a `$ref` count. */
    private readonly hasSiblings: boolean,
  ) {
    for (const [, schemas] of isObject(root) ? homesOf(root) : [])
      for (const [name, schema] of Object.entries(schemas))
        if (isObject(schema) && !this.names.has(schema)) this.names.set(schema, name)
  }

  targetOf(schema: Keywords): Schema | undefined {
    const reference = schema.$ref ?? schema.$dynamicRef
    if (typeof reference !== 'string') return undefined
    const target = this.documents.resolve(reference, schema)
    if (!this.names.has(target))
      this.names.set(
        target,
        decodeURIComponent(reference.split(/[/#]/).at(-1)!).replace(/\.(json|ya?ml)$/, '') || 'the schema',
      )
    return target
  }

  /** Every schema whose rules a schema takes on, itself too. */
  lineageOf(schema: Keywords): ReadonlySet<Keywords> {
    if (!this.lineages.has(schema)) {
      const all = new Set([schema])
      for (const each of all) {
        const target = this.targetOf(each)
        if (isObject(target)) all.add(target)
        if (target !== undefined && !this.hasSiblings) continue
        for (const parent of listOf(each.allOf)) all.add(parent)
      }
      this.lineages.set(schema, all)
    }
    return this.lineages.get(schema)!
  }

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
    const named = (name: string): Schema | undefined =>
      isObject(this.root)
        ? (homesOf(this.root)
            .map(([, schemas]) => entryOf(schemas, name))
            .find(isObject) as Schema | undefined)
        : undefined
    return Object.entries(mapping).flatMap(([value, target]): [string, Schema][] => {
      try {
        return [[value, named(String(target)) ?? this.documents.resolve(String(target), parent)]]
      } catch {
        // A mapping that leads nowhere names no branch.
        return []
      }
    })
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
    const inherits = (each: Schema): boolean => {
      try {
        return isObject(each) && Array.isArray(each.allOf) && each !== parent && this.lineageOf(each).has(parent)
      } catch {
        // A broken schema elsewhere in the document is not this one's concern.
        return false
      }
    }
    const named = isObject(this.root)
      ? homesOf(this.root).flatMap(([, schemas]) => Object.values(schemas).filter(isObject))
      : []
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
