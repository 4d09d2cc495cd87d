import { isObject } from '../../descriptors/codec.js'
import { cached } from '../../shapes/maps.js'
import { type Documents, type Keywords, PREFERRED, type Schema } from './documents.js'
import { Family, listOf, tagFieldOf } from './family.js'
import type { Direction } from './openapi.js'

/** How a document differs from JSON Schema 2020-12. */
export interface Dialect {
  readonly hasSiblings: boolean
  readonly hasNullable: boolean
}

/** What the place of a schema says about it. */
interface Place {
  /** Fields that the direction rules out, according to the schemas that apply to the same value. */
  readonly hidden: readonly string[]
  /** The ancestors that the value is being made as one kind of, so that they choose no kind themselves. */
  readonly parents: readonly Keywords[]
}

const ALONE: Place = { hidden: [], parents: [] }
const FOR_PARTS = [
  'items',
  'prefixItems',
  'additionalItems',
  'unevaluatedItems',
  'contains',
  'additionalProperties',
  'unevaluatedProperties',
  'propertyNames',
  'not',
  'if',
]
const BY_NAME = ['properties', 'patternProperties', 'dependentSchemas', 'dependencies']
const FOR_THE_SAME = ['oneOf', 'anyOf', 'then', 'else']
const KEPT =
  /^(type|enum|const|format|pattern|title|default|examples?|required|multipleOf|uniqueItems|contentEncoding|dependentRequired|(exclusiveM|m)(in|ax)(imum|Length|Items|Properties|Contains))$/
/** Up to this many branches, each keeps clear of the others, as a validator that ignores the discriminator wants. */
const MAX_EXCLUSIVE = 12

/**
 * Writes a schema and all that it refers to as one plain JSON Schema, in which OpenAPI's own meaning is spelt out:
 * discriminators, `nullable`, and the fields of one direction. The rest of the document is never looked at.
 */
export class Extraction {
  private readonly family: Family
  private readonly addresses = new Map<Schema, Map<string, string>>()
  private readonly definitions: Keywords[] = []
  private readonly queue: (() => void)[] = []

  constructor(
    root: Schema,
    documents: Documents,
    private readonly dialect: Dialect,
    private readonly direction: Direction | undefined,
  ) {
    this.family = new Family(root, documents, dialect.hasSiblings)
  }

  of(schema: Schema): Keywords {
    const start = this.family.names.has(schema) ? this.reference(schema, ALONE) : this.convert(schema, ALONE)
    for (const next of this.queue) next()
    return { allOf: [start], $defs: Object.fromEntries(this.definitions.entries()) }
  }

  /** Each variant of a named schema is a definition of its own. The last step of its address is its name. */
  private reference(target: Schema, outer: Place): Schema {
    if (!isObject(target)) return target
    const { family } = this
    const lineage = family.lineageOf(target)
    const place = { hidden: outer.hidden, parents: outer.parents.filter((each) => lineage.has(each)) }
    const key = JSON.stringify([place.hidden, place.parents.map((each) => [...lineage].indexOf(each))])
    const variants = cached(this.addresses, target, () => new Map())
    if (!variants.has(key)) {
      const name = (family.names.get(target) ?? 'the schema').replace(/[^\w.<> -]/g, '_')
      const $defs: Record<string, unknown> = {}
      variants.set(key, `#/$defs/${this.definitions.push({ $defs }) - 1}/$defs/${encodeURIComponent(name)}`)
      this.queue.push(() => {
        const value = place.parents.length > 0 ? this.convert(target, place) : this.named(target, place)
        Object.defineProperty($defs, name, { enumerable: true, value })
      })
    }
    return { $ref: variants.get(key) }
  }

  /** A named schema as a value in its own right, which the discriminators of its ancestors name. */
  private named(schema: Keywords, place: Place): Schema {
    const parents = this.family.parentsOf(schema)
    const tags = parents
      .flatMap((parent) => this.family.tagOf(parent, schema))
      .filter((tag) => !place.hidden.includes(String(tag.required)))
    const own = this.convert(schema, { ...place, parents })
    return tags.length > 0 ? { allOf: [own, ...tags] } : own
  }

  private hiddenBy(schema: Keywords): string[] {
    const { family, direction } = this
    const mark = direction === 'request' ? 'readOnly' : 'writeOnly'
    const isHidden = (field: unknown): boolean =>
      isObject(field) && family.partsOf(field).some((each) => each[mark] === true)
    const fields = direction
      ? family.partsOf(schema).flatMap(({ properties }) => Object.entries(Object(properties) as Keywords))
      : []
    return fields.filter(([, field]) => isHidden(field)).map(([key]) => key)
  }

  private branches(schema: Keywords, place: Place): Keywords {
    const { family } = this
    const listed = listOf(schema.oneOf ?? schema.anyOf)
    const unrelated = { ...place, parents: [] }
    const tagged = (branch: Schema, child: Schema | undefined, others: readonly Schema[] = []): Keywords => ({
      allOf: [branch, ...(child === undefined ? [] : family.tagOf(schema, child))],
      ...(others.length > 0 && others.length < MAX_EXCLUSIVE ? { [PREFERRED]: { not: { anyOf: others } } } : {}),
    })
    if (listed.length > 0) {
      const all = listed.map((branch) => this.convert(branch, unrelated))
      return {
        anyOf: all.map((branch, index) =>
          tagged(branch, family.targetOf(listed[index]), schema.oneOf ? all.toSpliced(index, 1) : []),
        ),
      }
    }
    const children = family.childrenOf(schema)
    const kinds = children.map((child) => tagged(child === schema || this.reference(child, unrelated), child))
    return { anyOf: children.length > 0 ? kinds : [tagged(true, schema)] }
  }

  private convert(schema: unknown, outer: Place): Schema {
    if (!isObject(schema)) return schema !== false
    const target = this.family.targetOf(schema)
    if (target !== undefined && (!this.dialect.hasSiblings || Object.keys(schema).length === 1))
      return this.reference(target, outer)
    const place = { ...outer, hidden: [...new Set([...outer.hidden, ...this.hiddenBy(schema)])].toSorted() }
    const each = (value: unknown, within: Place): unknown =>
      Array.isArray(value) ? value.map((item) => this.convert(item, within)) : this.convert(value, within)
    const own: Record<string, unknown> = Object.fromEntries(Object.entries(schema).filter(([key]) => KEPT.test(key)))
    const isChosen = outer.parents.includes(schema)
    const isTagged = tagFieldOf(schema) !== undefined && !isChosen
    for (const key of FOR_PARTS) if (key in schema) own[key] = each(schema[key], ALONE)
    for (const key of isChosen || isTagged ? FOR_THE_SAME.slice(2) : FOR_THE_SAME)
      if (key in schema) own[key] = each(schema[key], { ...place, parents: [] })
    for (const key of BY_NAME) {
      const fieldOf = (name: string, value: unknown): unknown => {
        if (key === 'properties' && place.hidden.includes(name)) return false
        return Array.isArray(value) ? value : this.convert(value, ALONE)
      }
      if (isObject(schema[key]))
        own[key] = Object.fromEntries(Object.entries(schema[key]).map(([name, value]) => [name, fieldOf(name, value)]))
    }
    if (Array.isArray(own.required)) own.required = own.required.filter((key: string) => !place.hidden.includes(key))
    if (own.type === 'file') own.type = 'string'
    const inherited = [
      ...(target === undefined ? [] : [this.reference(target, place)]),
      ...listOf(schema.allOf).map((part) => this.convert(part, place)),
    ]
    const allOf = [...inherited, ...(isTagged ? [this.branches(schema, place)] : [])]
    if (allOf.length > 0) own.allOf = allOf
    if (schema.nullable !== true || !this.dialect.hasNullable) return own
    const isComposed = own.allOf ?? own.oneOf ?? own.anyOf
    return isComposed ? { anyOf: [own, { type: 'null' }] } : { ...own, nullable: true }
  }
}
