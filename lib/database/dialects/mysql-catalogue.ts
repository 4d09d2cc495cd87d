import type { Rules } from '../../generate/registry/rules.js'
import { grouped, groupBy } from '../../generate/shapes/maps.js'
import {
  type Check,
  type Column,
  decimalRules,
  type ForeignKey,
  type Kind,
  lengthRules,
  nameIn,
  type SqlType,
  type Table,
  type Unique,
} from '../catalogue.js'
import type { Session } from '../clients/session.js'
import { type Spelling, tokensOf } from '../expressions/tokens.js'
import { isBytes } from '../values.js'

export const SPELLING: Spelling = { hasBackslashes: true }

type Listed = Record<string, string | undefined>

const KINDS: readonly (readonly [RegExp, Kind])[] = [
  [/int$|^(decimal|float|double|year|bit)$/, 'number'],
  [/^date$/, 'date'],
  [/^(datetime|timestamp)$/, 'moment'],
  [/^json$/, 'json'],
  [/blob$|binary$/, 'bytes'],
]
const BITS: Record<string, number> = { tinyint: 8, smallint: 16, mediumint: 24, int: 32, bigint: 53 }
/** Longer texts have no bound that matters. */
const MAX_BOUND = 16_000

function rulesOf({
  data_type: name,
  column_type: written,
  numeric_precision: precision,
  numeric_scale: scale,
  ...row
}: Listed): Rules {
  const isUnsigned = written!.includes('unsigned') || name === 'bit'
  const bits = name === 'bit' ? Math.min(53, Number(precision)) : BITS[name!]
  if (bits)
    return {
      type: 'integer',
      minimum: isUnsigned ? 0 : -(2 ** (bits - 1)),
      maximum: 2 ** (bits - Number(!isUnsigned)) - 1,
    }
  if (precision)
    return { ...(scale ? decimalRules(Number(precision), Number(scale)) : {}), ...(isUnsigned ? { minimum: 0 } : {}) }
  const length = Number(row.character_maximum_length)
  return name === 'binary'
    ? { minLength: length, maxLength: length }
    : lengthRules(length <= MAX_BOUND ? length : undefined)
}

/** MariaDB's JSON is text with a check. */
function typeOf(row: Listed, checks: readonly Check[], quote: (name: string) => string): SqlType {
  const { data_type: name, column_type: written } = row
  if (/^(tinyint|bit)\(1\)/.test(written!)) return { names: ['boolean'], kind: 'boolean', rules: {} }
  if (checks.some(({ sql }) => sql === `json_valid(${quote(row.column_name!)})`))
    return { names: ['json'], kind: 'json', rules: {} }
  if (/^(geometry|(multi)?(point|linestring|polygon))$/.test(name!))
    return { names: ['geometry'], kind: 'text', rules: { format: name } }
  const labels = tokensOf(written!, SPELLING).flatMap(({ kind, text }) => (kind === 'text' ? text : []))
  if (name === 'enum') return { names: [name], kind: 'text', rules: {}, labels }
  if (name === 'set')
    return {
      names: [name],
      kind: 'array',
      rules: { uniqueItems: true },
      item: { names: [], kind: 'text', rules: {}, labels },
    }
  const kind = KINDS.find(([pattern]) => pattern.test(name!))?.[1] ?? 'text'
  const scale = row.numeric_scale && !BITS[name!] ? Number(row.numeric_scale) : undefined
  return { names: [name!], kind, rules: rulesOf(row), scale }
}

/** MySQL gives a constant default bare, and MariaDB as SQL. */
function defaultOf({ column_default: given, extra }: Listed, isMaria: boolean): string | undefined {
  if (given === undefined || (isMaria && given === 'NULL')) return undefined
  return isMaria || /DEFAULT_GENERATED/.test(extra!) ? given : `'${given.replace(/['\\]/g, '\\$&')}'`
}

function partitionCheck(partitions: readonly Listed[]): Check[] {
  const [{ partition_method: method = '', partition_expression: subject } = {} as Listed] = partitions
  const bounds = partitions.map((each) => each.partition_description!)
  if (!/^(RANGE|LIST)/.test(method) || bounds.some((bound) => /MAXVALUE|DEFAULT/.test(bound))) return []
  const sql = method.startsWith('LIST')
    ? `(${subject}) IN (${bounds.join()})`
    : bounds.map((bound) => `(${subject}) < (${bound})`).join(' OR ')
  return [{ name: 'its partitions', sql }]
}

const byNumber = (rows: readonly Listed[], key: string): Listed[] =>
  rows.toSorted((a, b) => Number(a[key]) - Number(b[key]))
const idOf = (row: Listed): string =>
  `${row.table_schema ?? row.constraint_schema ?? row.event_object_schema}.${row.table_name ?? row.event_object_table}`

/** Servers differ in the case of these names, and drivers in the types of these values. */
async function listed(session: Session, sql: string, params: readonly string[] = []): Promise<Listed[]> {
  const textOf = (value: unknown): string | undefined =>
    value === null ? undefined : isBytes(value) ? new TextDecoder().decode(value) : String(value as string)
  const rows = await session.all(sql, params)
  return rows.map((row) =>
    Object.fromEntries(Object.entries(row).map(([key, value]) => [key.toLowerCase(), textOf(value)])),
  )
}

/** MySQL names a check within its database, and escapes its text once more. MariaDB names it within its table. */
const CHECKS = {
  maria: 'check_constraints c',
  mysql: 'check_constraints c JOIN information_schema.table_constraints t USING (constraint_schema, constraint_name)',
}

export async function readMysql(session: Session, quote: (name: string) => string): Promise<Table[]> {
  const [{ home, version }] = await listed(session, 'SELECT database() AS home, version() AS version')
  if (!home) throw new Error('The connection has no database. Name one, as in mysql://localhost/shop.')
  const isMaria = /mariadb/i.test(version!)
  const referred =
    'SELECT DISTINCT referenced_table_schema AS name FROM information_schema.key_column_usage WHERE table_schema = ?'
  const schemas = [...new Set([home, ...(await listed(session, referred, [home])).flatMap(({ name }) => name ?? [])])]
  const read = async (view: string, field = 'table_schema'): Promise<Map<string, Listed[]>> => {
    const sql = `SELECT * FROM information_schema.${view} WHERE ${field} IN (${schemas.map(() => '?').join()})`
    return groupBy(await listed(session, sql, schemas), idOf)
  }
  const [tables, columns, indexes] = [await read('tables'), await read('columns'), await read('statistics')]
  const [keys, partitions, triggers] = [
    await read('key_column_usage'),
    await read('partitions'),
    await read('triggers', 'trigger_schema'),
  ]
  const checks =
    version!.startsWith('5.') && !isMaria
      ? undefined
      : await read(isMaria ? CHECKS.maria : CHECKS.mysql, 'c.constraint_schema')
  const safe = (await listed(session, "SELECT engine FROM information_schema.engines WHERE transactions = 'YES'")).map(
    ({ engine }) => engine,
  )
  const sqlOf = (text: string): string => (isMaria ? text : text.replace(/\\(['\\])/g, '$1'))

  const tableOf = ([id, [row]]: [string, Listed[]]): Table => {
    const [schema, name] = [row.table_schema!, row.table_name!]
    const own = (checks?.get(id) ?? []).map((each) => ({ name: each.constraint_name!, sql: sqlOf(each.check_clause!) }))
    const uniques = grouped(
      byNumber(indexes.get(id) ?? [], 'seq_in_index').filter((each) => each.non_unique === '0'),
      (each) => each.index_name,
    )
    const partOf = ({ column_name: column, sub_part: prefix, expression }: Listed): string =>
      expression ? sqlOf(expression) : prefix ? `left(${quote(column!)}, ${prefix})` : quote(column!)
    const references = byNumber(keys.get(id) ?? [], 'ordinal_position').filter((each) => each.referenced_table_name)
    return {
      name: nameIn(home, schema, name),
      schema,
      bareName: name,
      sql: schema === home ? quote(name) : `${quote(schema)}.${quote(name)}`,
      columns: byNumber(columns.get(id) ?? [], 'ordinal_position').map((column): Column => ({
        name: column.column_name!,
        type: typeOf(column, own, quote),
        isNullable: column.is_nullable === 'YES',
        default: defaultOf(column, isMaria),
        generated: column.generation_expression ? sqlOf(column.generation_expression) : undefined,
        counter: column.extra!.includes('auto_increment') ? {} : undefined,
        isCaseBlind: column.collation_name?.endsWith('_ci'),
      })),
      primaryKey: uniques.find(([part]) => part.index_name === 'PRIMARY')?.map((part) => part.column_name!) ?? [],
      uniques: uniques.map((parts): Unique => ({ name: parts[0].index_name!, parts: parts.map(partOf) })),
      foreignKeys: grouped(references, (each) => each.constraint_name).map((parts): ForeignKey => ({
        name: parts[0].constraint_name!,
        columns: parts.map((part) => part.column_name!),
        parent: nameIn(home, parts[0].referenced_table_schema!, parts[0].referenced_table_name!),
        parentColumns: parts.map((part) => part.referenced_column_name!),
      })),
      checks: [...own, ...partitionCheck(partitions.get(id) ?? [])],
      triggers: (triggers.get(id) ?? []).map((each) => each.trigger_name!),
      owner: schema === home ? undefined : 'another database',
      engineWithoutRollback: safe.includes(row.engine) ? undefined : row.engine,
    }
  }
  const all = [...tables].filter(([, [{ table_type: type }]]) => /BASE TABLE|SYSTEM VERSIONED/.test(type!)).map(tableOf)
  const known = new Set(all.map(({ name }) => name))
  return all
    .map((table) => ({ ...table, foreignKeys: table.foreignKeys.filter(({ parent }) => known.has(parent)) }))
    .toSorted((a, b) => (a.name < b.name ? -1 : 1))
}
