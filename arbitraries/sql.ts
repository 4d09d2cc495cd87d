// The types of PostgreSQL, SQLite and MySQL. These entries use nothing that a user's can't.
import * as fc from 'fast-check'
import { type Builder, type EntryRequest, jsonSchema, registry, type Registry } from '../lib/index.js'

type Rules = EntryRequest['rules']

const schemas = new Map<string, ReturnType<typeof jsonSchema>>()

/** Columns with the same rules share a validator. */
function schemaOf<T>(document: object): ReturnType<typeof jsonSchema<T>> {
  const key = JSON.stringify(document)
  if (!schemas.has(key)) schemas.set(key, jsonSchema(document))
  return schemas.get(key) as ReturnType<typeof jsonSchema<T>>
}

const text =
  (own: object = {}): Builder =>
  ({ rules, of }) =>
    of(schemaOf({ type: 'string', ...own, ...rules }))

/** A value is rounded to its column's scale afterwards, since a double is seldom an exact multiple of 0.01. */
const number =
  (limit: number, type = 'number', least = -limit): Builder =>
  ({ rules: { minimum = least, maximum = limit, multipleOf = 0, ...rules }, of }) => {
    const bounds = { minimum: Math.max(minimum, least), maximum: Math.min(maximum, limit) }
    return of(schemaOf({ type, ...rules, ...bounds, ...(multipleOf > 1 ? { multipleOf } : {}) }))
  }

const whole = (bits: number): Builder => number(2 ** (bits - 1) - 1, 'integer')

/** For a type that other databases have with more bits, or without a sign, where the catalogue gives the bounds. */
const bounded =
  (usual: Builder): Builder =>
  (request) =>
    (request.rules.maximum === undefined ? usual : whole(54))(request)

const pattern = (source: string): Builder => text({ pattern: `^${source}$` })
const upTo = (max: number): fc.Arbitrary<number> => fc.noBias(fc.integer({ min: 1, max }))
const twoDigits = (count: number): string => String(count).padStart(2, '0')

/** MySQL's TIMESTAMP has the narrowest range. */
const [FIRST_TIME, LAST_TIME] = [Date.UTC(1970, 0, 2), Date.UTC(2038, 0, 18)]
const moment: Builder = ({ of }) => of('date').filter((date) => Number(date) >= FIRST_TIME && Number(date) <= LAST_TIME)

const bytes = ({ minLength = 0, maxLength = Math.max(16, minLength) }: Rules): fc.Arbitrary<Uint8Array> =>
  fc.noBias(
    fc.uint8Array({
      minLength: Math.max(minLength, Math.min(8, maxLength)),
      maxLength: Math.min(maxLength, Math.max(32, minLength)),
    }),
  )

const dayOf = (count: number): string => new Date(Date.UTC(2025, 0, count)).toISOString().slice(0, 10)
const range = (spell: (count: number) => string | number, [open, close] = ['', '']): Builder => {
  return () =>
    fc.tuple(upTo(3000), upTo(5)).map(([from, length]) => `${open}[${spell(from)},${spell(from + length)})${close}`)
}

/** Longitude and latitude. */
const place = fc.tuple(upTo(12_000), upTo(6000)).map((pair) => pair.map((each) => each / 100))
const figure =
  (write: (x: number, y: number) => string): Builder =>
  () =>
    place.map(([x, y]) => write(x, y))

const ring = (x: number, y: number): string => `((${x} ${y},${x + 1} ${y},${x} ${y + 1},${x} ${y}))`
const FIGURES: Record<string, (x: number, y: number) => string> = {
  linestring: (x, y) => `LINESTRING(${x} ${y},${x + 1} ${y})`,
  polygon: (x, y) => `POLYGON${ring(x, y)}`,
  multipolygon: (x, y) => `MULTIPOLYGON(${ring(x, y)})`,
  multipoint: (x, y) => `MULTIPOINT(${x} ${y})`,
}

/** Of PostGIS and MySQL. Its column's `format` is what stands in the brackets, such as `Point,4326`. */
const geometry: Builder = (request) => {
  const [shape = '', system] = request.rules.format?.toLowerCase().split(',') ?? []
  return figure((x, y) => (system ? `SRID=${system};` : '') + (FIGURES[shape]?.(x, y) ?? `POINT(${x} ${y})`))(request)
}

const vector: Builder = ({ rules: { minItems: length = 3 } }) =>
  fc.array(upTo(1000), { minLength: length, maxLength: length }).map((all) => all.map((each) => each / 1000))

const word = fc.constantFrom('billing', 'design', 'support', 'sales', 'product', 'security', 'reports', 'search')

/** By the names that the catalogues give. */
const TYPES: Record<string, Builder> = {
  'text, varchar, character varying, char, bpchar, citext, tinytext, mediumtext, longtext': text(),
  name: text({ maxLength: 30 }),
  '"char"': pattern('[a-z]'),
  'int2, smallint, tinyint': bounded(whole(16)),
  'int4, int, integer, mediumint': bounded(whole(32)),
  'int8, bigint': whole(54),
  oid: number(2 ** 31, 'integer', 0),
  year: number(2155, 'integer', 1901),
  'numeric, decimal, money, float8, double, float4, float, real': number(1e12),
  'bool, boolean': ({ of }) => of(Boolean),
  uuid: text({ format: 'uuid' }),
  date: text({ format: 'date' }),
  'timestamp, timestamptz, datetime': moment,
  'time, timetz': pattern('([01]\\d|2[0-3]):[0-5]\\d:[0-5]\\d'),
  interval: () => upTo(32).map((quarters) => `${twoDigits(quarters >> 2)}:${twoDigits((quarters % 4) * 15)}:00`),
  'json, jsonb': ({ of }) => of(schemaOf({ type: 'object' })),
  'bytea, blob, tinyblob, mediumblob, longblob, binary, varbinary': ({ rules }) => bytes(rules),
  'bit, varbit': (request) => (request.rules.type === 'integer' ? whole(54) : pattern('[01]+'))(request),
  'inet, inet4': text({ format: 'ipv4' }),
  inet6: text({ format: 'ipv6' }),
  cidr: () => fc.tuple(upTo(255), upTo(63)).map(([third, fourth]) => `198.18.${third}.${fourth * 4}/30`),
  'macaddr, macaddr8': pattern('02(:[0-9a-f]{2}){5}'),
  'tsvector, tsquery': () => word,
  ltree: () => fc.tuple(word, upTo(9999)).map((parts) => parts.join('.')),
  hstore: () => word.map((each) => `team=>${each}`),
  xml: () => word.map((each) => `<team>${each}</team>`),
  jsonpath: () => word.map((each) => `$.${each}`),
  pg_lsn: pattern('0/[1-9A-F]{7}'),
  'int4range, int8range, numrange': range((count) => count),
  'daterange, tsrange, tstzrange': range(dayOf),
  'int4multirange, int8multirange, nummultirange': range((count) => count, ['{', '}']),
  'datemultirange, tsmultirange, tstzmultirange': range(dayOf, ['{', '}']),
  point: figure((x, y) => `(${x},${y})`),
  'lseg, box, line': figure((x, y) => `((${x},${y}),(${x + 1},${y + 1}))`),
  'path, polygon': figure((x, y) => `((${x},${y}),(${x + 1},${y}),(${x},${y + 1}))`),
  circle: figure((x, y) => `<(${x},${y}),1>`),
  'geometry, geography': geometry,
  'vector, halfvec': vector,
}

/** `of('date')` and `of('int8')` keep the meanings that they have everywhere else. */
const isOurName = ({ descriptor }: EntryRequest): boolean => typeof descriptor === 'string'

export const sqlTypes: Registry = Object.entries(TYPES)
  .flatMap(([names, builder]) => names.split(', ').map((name) => [name, builder] as const))
  .reduce(
    (all, [name, builder]) => all.add(name, (request) => (isOurName(request) ? undefined : builder(request))),
    registry,
  )
