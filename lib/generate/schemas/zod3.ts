import * as t from 'io-ts'
import { type Codec, entryOf } from '../descriptors/codec.js'
import { unionOf } from '../descriptors/combinators.js'
import { listOf, otherKeys, structOf } from '../descriptors/containers.js'
import { intersect } from '../descriptors/intersect.js'
import { globalOf } from '../descriptors/objects.js'
import { recordOf } from '../descriptors/plain.js'
import { constantOf, dateIn, numberIn } from '../descriptors/scalars.js'
import { FORMAT_NAMES, formatPattern } from '../text/formats.js'
import type { Library, Translation } from './library.js'
import * as rules from './rules.js'

type Child = 'type' | 'innerType' | 'keyType' | 'valueType' | 'left' | 'right' | 'in' | 'out' | 'schema' | 'catchall'
type Limit = 'minLength' | 'maxLength' | 'exactLength' | 'minSize' | 'maxSize'

interface Check {
  readonly kind: string
  readonly value: never
  readonly inclusive?: boolean
  readonly regex: RegExp
  readonly version?: string
  readonly precision?: number | null
}

interface Definition extends Record<Child, Schema>, Record<Limit, { value: number } | null> {
  readonly typeName: string
  readonly description?: string
  readonly checks?: readonly Check[]
  readonly coerce?: boolean
  readonly value: unknown
  readonly values: Record<string, unknown>
  readonly shape: () => Record<string, Schema>
  readonly unknownKeys: string
  readonly options: readonly Schema[]
  readonly items: readonly Schema[]
  readonly rest: Schema | null
  readonly getter: () => Schema
  readonly effect?: { readonly type: string }
}

interface Schema {
  readonly _def: Definition
  safeParse(input: unknown): { data?: unknown; error?: { issues: readonly { message: string }[] } }
}

type Kind = (definition: Definition, translation: Translation<Schema>) => Codec

const clock = ({ precision }: Check): string =>
  `([01]\\d|2[0-3]):[0-5]\\d:[0-5]\\d${precision === 0 ? '' : precision ? `\\.\\d{${precision}}` : '(\\.\\d{3})?'}`

const textChecks: Record<string, (check: Check) => rules.Rule> = {
  ...Object.fromEntries(FORMAT_NAMES.map((format) => [format, () => rules.formatted(format)])),
  min: ({ value }) => rules.sized(value),
  max: ({ value }) => rules.sized(0, value),
  length: ({ value }) => rules.sized(value, value),
  regex: ({ regex }) => rules.matching(regex),
  includes: ({ value }) => rules.including(value),
  startsWith: ({ value }) => rules.startingWith(value),
  endsWith: ({ value }) => rules.endingWith(value),
  ip: ({ version = '' }) => rules.formatted(`ip${version}`),
  cidr: ({ version = 'v4' }) => rules.formatted(`cidr${version}`),
  time: (check) => rules.like(new RegExp(`^${clock(check)}$`)),
  datetime: (check) => (base) =>
    rules.applyRules(base, [
      rules.like(new RegExp(`${formatPattern('date')!.source.slice(0, -1)}T${clock(check)}Z$`)),
      rules.called('datetime'),
    ]),
}

const rangeChecks: Record<string, (check: Check) => rules.Rule> = {
  min: ({ value, inclusive }) => rules.bound('min', value, inclusive),
  max: ({ value, inclusive }) => rules.bound('max', value, inclusive),
  int: () => rules.also(numberIn({ integer: true })),
  multipleOf: ({ value }) => rules.multipleOf(value),
}

const checked =
  (base: Codec, table: typeof textChecks): Kind =>
  ({ checks = [] }) =>
    rules.applyRules(
      base,
      checks.map((check) => entryOf(table, check.kind)?.(check)),
    )

const object: Kind = ({ shape, catchall, unknownKeys }, { of, member }) => {
  const isOptional = ({ _def }: Schema): boolean => ['ZodOptional', 'ZodDefault'].includes(_def.typeName)
  const members = Object.entries(shape()).map(([key, field]) => member(key, field, isOptional(field)))
  if (catchall._def.typeName !== 'ZodNever')
    return structOf({ members, indexes: [otherKeys(members, of(catchall), t.string)] })
  return structOf({ members, indexes: unknownKeys === 'strict' ? [otherKeys(members)] : [] })
}

const transforms = ({ _def }: Schema): boolean =>
  _def.typeName === 'ZodPipeline' ? transforms(_def.in) || transforms(_def.out) : _def.effect?.type === 'transform'

const inner: Kind = ({ innerType }, { of }) => of(innerType)
const optional: Kind = ({ innerType }, { of }) => rules.orElse(of(innerType), undefined)
const union: Kind = ({ options }, { of }) => unionOf(options.map(of))

const PLAIN = ['Boolean', 'Symbol', 'Function', 'Undefined', 'Void', 'Null', 'NaN', 'Any', 'Unknown', 'Never']

const inputs: Record<string, Kind> = {
  ZodString: checked(t.string, textChecks),
  ZodNumber: checked(numberIn({}), rangeChecks),
  ZodBigInt: checked(t.bigint, rangeChecks),
  ZodDate: checked(dateIn({}), rangeChecks),
  ...Object.fromEntries(PLAIN.map((name) => [`Zod${name}`, rules.LEAVES[name.toLowerCase()]])),
  ZodLiteral: ({ value }) => constantOf(value),
  ZodEnum: ({ values }) => rules.oneOfValues(Object.values(values)),
  // A numeric enum also maps each number back to its name.
  ZodNativeEnum: ({ values }) =>
    rules.oneOfValues(Object.values(values).filter((value) => typeof values[String(value)] !== 'number')),
  ZodArray: ({ type, minLength, maxLength, exactLength }, { of }) =>
    listOf({ rest: of(type), min: (exactLength ?? minLength)?.value, max: (exactLength ?? maxLength)?.value }),
  ZodTuple: ({ items, rest }, { of }) =>
    listOf({ head: items.map(of), rest: rest ? of(rest) : undefined, min: items.length }),
  ZodObject: object,
  ZodRecord: ({ keyType, valueType }, { of }) => recordOf(of(keyType), of(valueType), true),
  ZodMap: ({ keyType, valueType }, { of }) => globalOf('Map', [of(keyType), of(valueType)]),
  ZodSet: ({ valueType, minSize, maxSize }, { of }) => globalOf('Set', [of(valueType)], minSize?.value, maxSize?.value),
  ZodPromise: ({ type }, { of }) => globalOf('Promise', [of(type)]),
  ZodUnion: union,
  ZodDiscriminatedUnion: union,
  ZodIntersection: ({ left, right }, { of }) => intersect([of(left), of(right)]),
  ZodLazy: ({ getter }, { follow }) => follow(getter),
  ZodEffects: ({ schema }, { of }) => (schema._def.typeName === 'ZodAny' ? rules.UNTYPED : of(schema)),
  ZodPipeline: (definition, { of }) =>
    transforms(definition.in) || definition.out._def.coerce
      ? rules.convertible(of(definition.in))
      : intersect([of(definition.in), of(definition.out)]),
  ZodBranded: ({ type }, { of }) => of(type),
  ZodNullable: ({ innerType }, { of }) => rules.orElse(of(innerType), null),
  ZodOptional: optional,
  ZodDefault: optional,
  ZodCatch: inner,
  ZodReadonly: inner,
}

export const zod3: Library<Schema> = {
  owns: (schema) => typeof (schema as Partial<Schema>)._def?.typeName === 'string',
  kindOf: ({ _def }) => _def.typeName,
  kinds: Object.fromEntries(
    Object.entries(inputs).map(([name, kind]) => [name, ({ _def }, translation) => kind(_def, translation)]),
  ),
  parse: (schema, input) => {
    const { data, error } = schema.safeParse(input)
    return error ? { issue: error.issues[0].message } : { value: data }
  },
  namesOf: ({ _def }) => [_def.description],
  hasChecks: ({ _def }) =>
    Boolean(_def.checks?.length) || ['ZodEffects', 'ZodPipeline', 'ZodIntersection'].includes(_def.typeName),
  transforms,
}
