import * as rules from './rules.js'
import { ANYTHING } from '../descriptors/anything.js'
import { entryOf } from '../descriptors/codec.js'
import { unionOf } from '../descriptors/combinators.js'
import { listOf, structOf, tupleOf } from '../descriptors/containers.js'
import { numberIn } from '../descriptors/scalars.js'
import { tryOr } from '../shapes/errors.js'
import type { Library, Translator } from './library.js'

type Params = Partial<Record<'min' | 'max' | 'more' | 'less' | 'length', unknown>> & { readonly regex?: RegExp }

interface Schema {
  readonly type: string
  readonly spec: {
    readonly optional: boolean
    readonly nullable?: boolean
    readonly label?: string
    readonly meta?: Record<string, unknown>
    readonly types?: readonly Schema[]
  }
  readonly tests?: readonly { readonly OPTIONS?: { name?: string; params?: Params; test?: unknown } }[]
  readonly conditions?: readonly unknown[]
  readonly _whitelist?: ReadonlySet<unknown>
  readonly fields: Record<string, Schema>
  readonly innerType?: Schema
  readonly builder: (value: unknown, options: object) => Schema
  readonly __isYupRef?: boolean
  validateSync(input: unknown): unknown
}

type Kind = Translator<Schema>

const isRef = (value: unknown): boolean => (value as Partial<Schema> | undefined)?.__isYupRef === true
const paramsOf = ({ tests = [] }: Schema): Params[] => tests.map(({ OPTIONS }) => OPTIONS?.params ?? {})

/** Whether a field's rules go by another field, so that only the whole object can be judged. */
const isRelative = (node: Schema): boolean =>
  Boolean(node.conditions?.length) ||
  [...(node._whitelist ?? []), ...paramsOf(node).flatMap((params) => Object.values(params))].some(isRef)

const limit =
  (side: 'min' | 'max', strict: 'more' | 'less') =>
  (params: Params, { type }: Schema): rules.Rule => {
    const value = params[side] ?? params[strict]
    if (isRef(value)) return rules.unchanged
    if (type === 'string' || type === 'array')
      return side === 'min' ? rules.sized(Number(value)) : rules.sized(0, Number(value))
    return rules.bound(side, type === 'date' ? new Date(value as string) : value, side in params)
  }

const tests: Record<string, (params: Params, node: Schema) => rules.Rule> = {
  min: limit('min', 'more'),
  max: limit('max', 'less'),
  length: ({ length }) => (isRef(length) ? rules.unchanged : rules.sized(Number(length), Number(length))),
  integer: () => rules.also(numberIn({ integer: true })),
  required: (_, { type }) => (type === 'string' ? rules.sized(1) : rules.unchanged),
  email: () => rules.formatted('email'),
  url: () => rules.formatted('url'),
  uuid: () => rules.formatted('uuid'),
  datetime: () => rules.formatted('iso-date-time'),
}

const kinds: Record<string, Kind> = {
  ...rules.LEAVES,
  mixed: () => rules.UNTYPED,
  array: ({ innerType }, { of }) => listOf({ rest: innerType ? of(innerType) : ANYTHING }),
  tuple: ({ spec }, { of }) => tupleOf((spec.types ?? []).map(of)),
  object: ({ fields }, { member }) =>
    structOf({
      members: Object.entries(fields)
        .filter(([, field]) => !isRef(field))
        .map(([key, field]) =>
          member(key, field, field.spec.optional && field.type !== 'lazy' && !needsItsFields(field)),
        ),
    }),
}

/** Yup fills in an object that is left out, and then misses the fields that it requires. */
function needsItsFields(node: Schema): boolean {
  return tryOr(() => node.type === 'object' && node.validateSync(undefined) === null, true)
}

const withTests =
  (kind: Kind): Kind =>
  (node, translation) => {
    const listed = [...(node._whitelist ?? [])].filter(
      (value) => !isRef(value) && value !== null && value !== undefined,
    )
    const own = (node.tests ?? []).map(
      ({ OPTIONS: { name, params = {} } = {} }) =>
        entryOf(tests, name)?.(params, node) ?? (params.regex && rules.matching(params.regex)),
    )
    const value = listed.length > 0 ? rules.oneOfValues(listed) : rules.applyRules(kind(node, translation), own)
    return node.spec.nullable ? rules.orElse(value, null) : value
  }

/** A lazy schema picks another by the value, so it is asked with one of each kind. */
const lazy: Kind = (node, { follow }) => {
  const values = node.builder.length === 0 ? [undefined] : [undefined, '', 0, {}, []]
  const getterFor = (value: unknown): (() => Schema) =>
    Object.assign(() => node.builder(value, {}), { toString: () => String(node.builder) })
  return unionOf(values.flatMap((value) => tryOr(() => follow(getterFor(value)), [])))
}

/** A test of the user's own may read `this.parent`, so it is judged with the object around it. */
function hasChecks(node: Schema): boolean {
  const { type, fields, tests: own = [] } = node
  if (isRelative(node)) return false
  if (type === 'object')
    return Object.values(fields).some((field) => !isRef(field) && isRelative(field)) || own.length > 0
  return own.length > 0 && !own.some(({ OPTIONS }) => /parent|resolve\(|\.from\b/.test(String(OPTIONS?.test)))
}

export const yup: Library<Schema> = {
  owns: (schema) => '__isYupSchema__' in schema,
  kindOf: ({ type }) => type,
  kinds: { ...Object.fromEntries(Object.entries(kinds).map(([name, kind]) => [name, withTests(kind)])), lazy },
  parse: (node, input) => ({ value: node.validateSync(input) }),
  namesOf: ({ spec }) => [spec.label, spec.meta?.id, spec.meta?.title],
  examplesOf: ({ spec }) => (Array.isArray(spec.meta?.examples) ? (spec.meta.examples as unknown[]) : undefined),
  hasChecks,
}
