import { ANY_JSON } from '../../descriptors/anything.js'
import { type Codec, isObject } from '../../descriptors/codec.js'
import { alias, excluding, lazy, unionOf } from '../../descriptors/combinators.js'
import { intersect } from '../../descriptors/intersect.js'
import { never } from '../../descriptors/scalars.js'
import { cached } from '../../shapes/maps.js'
import { oneOfValues } from '../rules.js'
import { type Documents, EXAMPLES, type Keywords, lastStepOf, PREFERRED, type Schema } from './documents.js'
import { impliedTypes, type Inner, typed } from './types.js'

/** The dynamic anchors in force. The outermost one of each name wins. */
class Scope {
  readonly applied = new Map<Schema, Codec>()
  readonly values = new Map<Schema, Codec>()
  private readonly inner = new Map<Schema, Scope>()

  constructor(readonly anchors: ReadonlyMap<string, Schema> = new Map()) {}

  enter(anchors: ReadonlyMap<string, Schema>): Scope {
    const added = [...anchors].find(([name]) => !this.anchors.has(name))?.[1]
    if (added === undefined) return this
    return cached(this.inner, added, () => new Scope(new Map([...anchors, ...this.anchors])))
  }
}

interface Context {
  readonly schema: Keywords
  /** Translates a schema that applies to the same value. */
  readonly same: Inner
  readonly follow: (reference: string, dynamic: boolean) => Codec
}

const FALSE = never(
  'the schema forbids it, with false. A required field may have met the additionalProperties: false of another part of an allOf',
)

/** Keys that a negated schema talks about must come up, or nothing could break its rules. */
function negation(negated: Schema, { same }: Context): Codec {
  const codec = same(negated)
  const { properties, required } = Object(negated) as Keywords
  const keys = [...Object.keys(properties ?? {}), ...(Array.isArray(required) ? (required as string[]) : [])]
  const mentions = keys.length > 0 ? same({ properties: Object.fromEntries(keys.map((key) => [key, true])) }) : ANY_JSON
  return excluding(mentions, [codec])
}

function dependencies(rules: Record<string, string[] | Schema>, { same }: Context): Codec {
  const each = Object.entries(rules).map(([key, rule]) => {
    const present = Array.isArray(rule)
      ? [same({ type: 'object', required: [key, ...rule] })]
      : [same({ type: 'object', required: [key] }), same(rule)]
    return unionOf([same({ properties: { [key]: false } }), intersect(present)])
  })
  return intersect([ANY_JSON, ...each])
}

const applicators: Record<string, (value: never, context: Context) => Codec> = {
  $ref: (reference: string, { follow }) => follow(reference, false),
  $dynamicRef: (reference: string, { follow }) => follow(reference, true),
  $recursiveRef: (reference: string, { follow }) => follow(reference, true),
  const: (value: unknown) => oneOfValues([value]),
  enum: oneOfValues,
  allOf: (schemas: Schema[], { same }) => intersect([ANY_JSON, ...schemas.map(same)]),
  anyOf: (schemas: Schema[], { same }) => unionOf(schemas.map(same)),
  oneOf: (schemas: Schema[], { same }) => {
    const branches = schemas.map(same)
    return unionOf(branches.map((branch, index) => excluding(branch, branches.toSpliced(index, 1), branch.name)))
  },
  not: negation,
  if: (condition: Schema, context) => {
    const { then = true, else: otherwise = true } = context.schema as Record<string, Schema | undefined>
    const { same } = context
    return unionOf([
      intersect([same(condition), same(then)]),
      intersect([negation(condition, context), same(otherwise)]),
    ])
  },
  dependencies,
  dependentRequired: dependencies,
  dependentSchemas: dependencies,
}

/** Translates the schemas of a set of documents. References are followed when they are needed. */
export class JsonTranslator {
  constructor(
    private readonly documents: Documents,
    /** Keywords beside a `$ref` count. */
    private readonly hasSiblings = true,
  ) {}

  /** A schema without a `type` accepts nearly anything, but its keywords show which types its author meant. */
  value(schema: Schema, scope = new Scope()): Codec {
    if (typeof schema === 'boolean') return schema ? ANY_JSON : FALSE
    return cached(scope.values, schema, () => {
      const codec = this.applied(schema, scope)
      const type = [...new Set(this.meant(schema, new Set()))]
      const isLoose = type.length > 0 && !type.includes('declared')
      return isLoose ? unionOf([intersect([codec, typed({ type }, () => ANY_JSON)]), codec], [1, 0]) : codec
    })
  }

  private meant(schema: unknown, seen: Set<unknown>): string[] {
    if (!isObject(schema) || seen.size === seen.add(schema).size) return []
    if (!this.hasSiblings && typeof schema.$ref === 'string')
      return this.meant(this.documents.resolve(schema.$ref, schema), seen)
    if ('type' in schema || 'enum' in schema || 'const' in schema) return ['declared']
    const target = typeof schema.$ref === 'string' ? this.documents.resolve(schema.$ref, schema) : undefined
    const others = [target, schema.allOf, schema.anyOf, schema.oneOf, schema.then, schema.else].flat()
    return [...impliedTypes(schema), ...others.flatMap((other) => this.meant(other, seen))]
  }

  private applied(schema: Schema, outer: Scope): Codec {
    if (!isObject(schema)) return schema ? ANY_JSON : FALSE
    const scope = outer.enter(this.documents.anchorsOf(schema))
    return cached(scope.applied, schema, () => this.translate(schema, scope))
  }

  private translate(schema: Keywords, scope: Scope): Codec {
    const follow = (reference: string, dynamic: boolean): Codec => this.referenced(reference, dynamic, schema, scope)
    if (!this.hasSiblings && typeof schema.$ref === 'string') return follow(schema.$ref, false)
    const context = { schema, follow, same: (inner: Schema) => this.applied(inner, scope) }
    const parts = Object.keys(applicators).flatMap((key) =>
      schema[key] === undefined ? [] : [applicators[key](schema[key] as never, context)],
    )
    const whole = intersect([typed(schema, (inner) => this.value(inner, scope)), ...parts])
    const preferred = schema[PREFERRED] as Schema | undefined
    const codec = preferred ? unionOf([intersect([whole, context.same(preferred)]), whole], [1, 0]) : whole
    const examples = typeof schema[EXAMPLES] === 'string' ? (JSON.parse(schema[EXAMPLES]) as unknown[]) : undefined
    const names = [schema.title, schema.$anchor].filter((name) => typeof name === 'string')
    return names.length > 0 || examples ? alias(codec, { names, source: schema, examples }) : codec
  }

  private referenced(reference: string, dynamic: boolean, from: Keywords, scope: Scope): Codec {
    const found = this.documents.resolve(reference, from)
    const anchor = reference.split('#')[1]
    const isDynamic = dynamic && this.documents.anchorsOf(found).get(anchor) === found
    const target = (isDynamic ? scope.anchors.get(anchor) : undefined) ?? found
    const name = lastStepOf(reference) || 'the schema'
    const type = lazy(name, () => this.applied(target, scope))
    return alias(type, { names: [name], source: isObject(target) ? target : undefined })
  }
}
