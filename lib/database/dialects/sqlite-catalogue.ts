import { grouped } from '../../generate/shapes/maps.js'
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
import { isWord, listAt, sourceOf, type Spelling, type Token, tokensOf } from '../expressions/tokens.js'

export const SPELLING: Spelling = { hasBracketNames: true }

/** SQLite takes any name for a type. The first row that a name matches says what it holds, and which entry serves it. */
const FAMILIES: readonly (readonly [RegExp, Kind, string])[] = [
  [/bool/, 'boolean', 'boolean'],
  [/^date$/, 'date', 'date'],
  [/datetime|timestamp/, 'moment', 'datetime'],
  [/json/, 'json', 'json'],
  [/^uuid$/, 'text', 'uuid'],
  [/^time$/, 'text', 'time'],
  [/int/, 'number', 'bigint'],
  [/char/, 'text', 'varchar'],
  [/clob|text|string|^any$|^$/, 'text', 'text'],
  [/blob|binary/, 'bytes', 'blob'],
  [/real|floa|doub|num|dec|money/, 'number', 'numeric'],
  [/(?:)/, 'text', 'text'],
]

function typeOf(declared: string, given: string | undefined): SqlType {
  const [, own, size, decimals] = /^([^(]*?)\s*(?:\(\s*(\d+)\s*(?:,\s*(\d+))?.*)?$/s.exec(declared.toLowerCase())!
  const isFlag = /int/.test(own) && /^(true|false)$/i.test(given ?? '')
  const [, kind, family] = FAMILIES.find(([pattern]) => pattern.test(isFlag ? 'bool' : own))!
  const names = isFlag ? [family] : [...new Set([own, own.toUpperCase(), family])].filter(Boolean)
  if (family === 'bigint') return { names, kind, rules: { type: 'integer' } }
  if (kind === 'number' && size)
    return { names, kind, rules: decimalRules(Number(size), Number(decimals ?? 0)), scale: Number(decimals ?? 0) }
  return { names, kind, rules: lengthRules(size && kind !== 'moment' ? Number(size) : undefined) }
}

/** The text in the brackets after each place where a word stands. */
function bracketsAfter(word: string, tokens: readonly Token[], sql: string): { at: number; text: string }[] {
  return tokens.flatMap((token, at) => {
    if (!isWord(token, word) || !isWord(tokens[at + 1], '(')) return []
    return { at, text: sourceOf(sql, tokens.slice(at + 2, listAt(tokens, at + 1).next - 1)) }
  })
}

/** SQLite's message names a check without a name by its text. */
const checksIn = (tokens: readonly Token[], sql: string): Check[] =>
  bracketsAfter('check', tokens, sql).map(({ at, text }) => ({
    name: isWord(tokens[at - 2], 'constraint') ? tokens[at - 1].text : text,
    sql: text,
  }))

const firstList = (tokens: readonly Token[]): ReturnType<typeof listAt> =>
  listAt(
    tokens,
    tokens.findIndex((token) => isWord(token, '(')),
  )

function indexFrom(name: string, sql: string): Unique {
  const tokens = tokensOf(sql, SPELLING)
  const { items, next } = firstList(tokens)
  const parts = items.map((item) => sourceOf(sql, isWord(item.at(-1), 'asc', 'desc') ? item.slice(0, -1) : item))
  return { name, parts, where: isWord(tokens[next], 'where') ? sourceOf(sql, tokens.slice(next + 1)) : undefined }
}

type Listed = Record<string, string | undefined>
type Lister = (pragma: string, name: string) => Promise<Listed[]>

/** Drivers give integers as numbers or as bigints, so all is read as text. */
async function textRows(session: Session, sql: string, params: string[] = []): Promise<Listed[]> {
  const textOf = ([key, value]: [string, unknown]): [string, string | undefined] => [
    key,
    value === null ? undefined : String(value as string),
  ]
  return (await session.all(sql, params)).map((row) => Object.fromEntries(Object.entries(row).map(textOf)))
}

async function uniquesOf(
  table: string,
  list: Lister,
  objects: readonly Listed[],
  quote: (name: string) => string,
): Promise<Unique[]> {
  const uniques: Unique[] = []
  for (const { name } of (await list('index_list', table)).filter(({ unique }) => unique === '1')) {
    const sql = objects.find((object) => object.name === name)?.sql
    const keys = (await list('index_xinfo', name!)).filter(({ key }) => key === '1')
    const parts = sql ? [] : keys.map((key) => `${quote(key.name!)} COLLATE ${key.coll}`)
    uniques.push(sql ? indexFrom(name!, sql) : { name: `UNIQUE (${keys.map((key) => key.name).join(', ')})`, parts })
  }
  return uniques
}

async function tableOf(
  session: Session,
  { schema, name, wr }: Listed,
  objects: readonly Listed[],
  quote: (name: string) => string,
): Promise<Table> {
  const list: Lister = (pragma, subject) =>
    textRows(session, `SELECT * FROM pragma_${pragma}(?, ?)`, [subject, schema!])
  const sql = objects.find((object) => object.name === name)!.sql!
  const tokens = tokensOf(sql, SPELLING)
  const definitions = firstList(tokens).items
  const listed = await list('table_xinfo', name!)
  const primaryKey = listed.filter(({ pk }) => pk !== '0').toSorted((a, b) => Number(a.pk) - Number(b.pk))
  const isRowId = primaryKey.length === 1 && /^integer$/i.test(primaryKey[0].type!) && wr !== '1'
  const columns = listed.map((row, at): Column => ({
    name: row.name!,
    type: typeOf(row.type!, row.dflt_value),
    isNullable: row.notnull === '0' && row.pk === '0',
    default: row.dflt_value,
    generated: row.hidden === '0' ? undefined : (bracketsAfter('as', definitions[at], sql)[0]?.text ?? ''),
    counter: isRowId && row.pk !== '0' ? {} : undefined,
    isCaseBlind: definitions[at].some((token) => isWord(token, 'nocase')),
  }))
  const foreignKeys = grouped(await list('foreign_key_list', name!), ({ id }) => id).map((parts): ForeignKey => ({
    name: `FOREIGN KEY (${parts.map(({ from }) => from).join(', ')})`,
    columns: parts.map(({ from }) => from!),
    parent: nameIn('main', schema!, parts[0].table!),
    parentColumns: parts.flatMap(({ to }) => to ?? []),
  }))
  const ofRowId = isRowId ? [{ name: `PRIMARY KEY (${primaryKey[0].name})`, parts: [quote(primaryKey[0].name!)] }] : []
  return {
    name: nameIn('main', schema!, name!),
    schema: schema!,
    bareName: name!,
    sql: `${quote(schema!)}.${quote(name!)}`,
    columns,
    primaryKey: primaryKey.map((row) => row.name!),
    uniques: [...ofRowId, ...(await uniquesOf(name!, list, objects, quote))],
    foreignKeys,
    checks: checksIn(tokens, sql),
    triggers: objects
      .filter((each) => each.type === 'trigger' && isSame(each.tbl_name!, name!))
      .map((each) => each.name!),
    hasConflictClause: tokens.some((token, at) => isWord(token, 'on') && isWord(tokens[at + 1], 'conflict')),
  }
}

const isSame = (a: string, b: string): boolean => a.toLowerCase() === b.toLowerCase()

/** A key may spell its parent in any letter case, and leave out the columns of the parent's primary key. */
function resolved(key: ForeignKey, tables: readonly Table[]): ForeignKey[] {
  const parent = tables.find(({ name }) => isSame(name, key.parent))
  const wanted = key.parentColumns.length > 0 ? key.parentColumns : (parent?.primaryKey ?? [])
  const parentColumns = wanted.flatMap((each) => parent?.columns.find(({ name }) => isSame(name, each))?.name ?? [])
  return parent && parentColumns.length === key.columns.length ? [{ ...key, parent: parent.name, parentColumns }] : []
}

export async function readSqlite(session: Session, quote: (name: string) => string): Promise<Table[]> {
  const listed = await textRows(
    session,
    "SELECT * FROM pragma_table_list WHERE type = 'table' AND schema <> 'temp' AND substr(name, 1, 7) <> 'sqlite_' ORDER BY schema, name",
  )
  const tables: Table[] = []
  for (const own of grouped(listed, ({ schema }) => schema)) {
    const objects = await textRows(
      session,
      `SELECT type, name, tbl_name, sql FROM ${quote(own[0].schema!)}.sqlite_master`,
    )
    for (const row of own) tables.push(await tableOf(session, row, objects, quote))
  }
  return tables.map((table) => ({ ...table, foreignKeys: table.foreignKeys.flatMap((key) => resolved(key, tables)) }))
}
