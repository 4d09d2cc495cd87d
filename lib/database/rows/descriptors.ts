import * as t from 'io-ts'
import { ANYTHING } from '../../generate/descriptors/anything.js'
import type { Codec } from '../../generate/descriptors/codec.js'
import { alias, converted, ungenerated, unionOf } from '../../generate/descriptors/combinators.js'
import { listOf, structOf } from '../../generate/descriptors/containers.js'
import { constantOf } from '../../generate/descriptors/scalars.js'
import { oneOfValues } from '../../generate/schemas/rules.js'
import type { Column, SqlType } from '../catalogue.js'
import { type Bounds, boundsOf, tightest } from '../expressions/bounds.js'
import { parse } from '../expressions/parse.js'
import { fromComparable } from '../values.js'

/** How much more often a nullable column has a value than null. */
const VALUE_WEIGHT = 6

function coreOf(type: SqlType, { rules, values }: Bounds): Codec {
  const { names, labels, item, fields } = type
  const declared = tightest(type.rules, rules)
  const marks = { names, meanings: [] }
  if (values?.length) return alias(oneOfValues(values.map((value) => fromComparable(type, value))), { meanings: [] })
  if (labels) return alias(oneOfValues(labels), marks)
  if (item) {
    const { minItems: min, maxItems: max, uniqueItems: unique } = declared
    return alias(listOf({ rest: codecOf(item), min, max, unique }), marks)
  }
  if (fields)
    return alias(
      structOf({ members: fields.map((field) => ({ key: field.name, type: codecOf(field.type), optional: false })) }),
      marks,
    )
  const advice = `Add one: registry.add(${JSON.stringify(names[0])}, fc.…)`
  return ungenerated(names[0], 'no entry has the name of this SQL type', { ...marks, declared, advice, source: type })
}

/** An item or a field has no checks but those of its domains. */
function domainBounds(type: SqlType): Bounds {
  const conditions = (type.checks ?? []).map((sql) =>
    parse(sql, {}, (name) => (name === 'VALUE' ? { column: name } : undefined)),
  )
  return boundsOf(conditions, { name: 'VALUE', type })
}

/** An entry for a domain is asked before that of the type beneath it. */
const codecOf = (type: SqlType, bounds = domainBounds(type)): Codec =>
  (type.domains ?? []).reduceRight((inner, name) => alias(inner, { names: [name] }), coreOf(type, bounds))

const orNull = (codec: Codec): Codec => unionOf([codec, t.null], [VALUE_WEIGHT, 1])

/** A column that we draw. Its default, if given, stands in for the values of its type, but not for a user's entry. */
export function drawnColumn(
  path: string,
  { type, isNullable }: Column,
  bounds: Bounds,
  usual?: { readonly value: unknown },
): Codec {
  const own = usual ? alias(constantOf(usual.value), { names: type.domains, meanings: [] }) : codecOf(type, bounds)
  const named = alias(own, { names: [path], meanings: [] })
  return isNullable && !bounds.isRequired && !usual ? orNull(named) : named
}

/** A column whose value is settled before the row is drawn, such as a parent's id. Only whether it is null is left. */
export function givenColumn(read: () => unknown, mayBeNull: boolean): Codec {
  const given = converted(constantOf(true), read)
  return mayBeNull ? orNull(given) : given
}

/** The database judges an override, and takes more spellings of a value than we draw. */
export const OVERRIDDEN: Codec = ANYTHING
