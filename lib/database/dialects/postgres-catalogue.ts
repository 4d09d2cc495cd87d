import type { Rules } from '../../generate/registry/rules.js'
import { groupBy } from '../../generate/shapes/maps.js'
import {
  type Check,
  type Column,
  decimalRules,
  type Kind,
  lengthRules,
  nameIn,
  type SqlType,
  type Table,
  type Unique,
} from '../catalogue.js'
import type { Session } from '../clients/session.js'

const TABLES = `
  SELECT c.oid::text AS id, n.nspname AS schema, c.relname AS name, current_schema() AS home,
    (SELECT e.extname FROM pg_depend d JOIN pg_extension e ON e.oid = d.refobjid
      WHERE d.classid = 'pg_class'::regclass AND d.objid = c.oid AND d.deptype = 'e' LIMIT 1) AS extension,
    ARRAY(SELECT tgname FROM pg_trigger WHERE tgrelid = c.oid AND NOT tgisinternal AND tgenabled <> 'D' ORDER BY 1) AS triggers,
    CASE WHEN c.relkind = 'p' THEN ARRAY(SELECT coalesce(pg_get_partition_constraintdef(relid), 'true')
      FROM pg_partition_tree(c.oid) WHERE isleaf AND level > 0 ORDER BY 1) END AS partitions
  FROM pg_class c JOIN pg_namespace n ON n.oid = c.relnamespace
  WHERE c.relkind IN ('r', 'p') AND NOT c.relispartition AND n.nspname !~ '^(pg_|information_schema$)'
  ORDER BY 2, 3`

const COLUMNS = `
  SELECT a.attrelid::text AS owner, a.attname AS name, a.atttypid::text AS type, a.atttypmod AS modifier, a.attnotnull AS required,
    format_type(a.atttypid, a.atttypmod) AS written, a.attgenerated <> '' AS generated, pg_get_expr(d.adbin, d.adrelid) AS default,
    NOT coalesce(o.collisdeterministic, true) AS blind,
    CASE WHEN a.attidentity <> '' THEN pg_get_serial_sequence(a.attrelid::regclass::text, a.attname) END AS sequence
  FROM pg_attribute a JOIN pg_class c ON c.oid = a.attrelid JOIN pg_namespace n ON n.oid = c.relnamespace
    LEFT JOIN pg_attrdef d ON d.adrelid = a.attrelid AND d.adnum = a.attnum LEFT JOIN pg_collation o ON o.oid = a.attcollation
  WHERE a.attnum > 0 AND NOT a.attisdropped AND c.relkind IN ('r', 'p', 'c') AND NOT c.relispartition
    AND n.nspname !~ '^(pg_|information_schema$)'
  ORDER BY a.attrelid, a.attnum`

const TYPES = `
  SELECT t.oid::text AS id, t.typname AS name, format_type(t.oid, NULL) AS usual, format_type(t.oid, -1) AS cast,
    t.typtype AS sort, t.typcategory AS category, t.typbasetype::text AS base, t.typtypmod AS modifier, t.typnotnull AS required,
    t.typelem::text AS item, t.typrelid::text AS relation, pg_get_expr(t.typdefaultbin, 0) AS default,
    CASE WHEN t.typtype = 'e' THEN ARRAY(SELECT enumlabel FROM pg_enum WHERE enumtypid = t.oid ORDER BY enumsortorder) END AS labels
  FROM pg_type t`

const namesOf = (relation: string, numbers: string): string =>
  `ARRAY(SELECT attname FROM unnest(${numbers}) WITH ORDINALITY k (number, place)
    JOIN pg_attribute ON attrelid = ${relation} AND attnum = k.number ORDER BY k.place)`

/** A key that refers to a partitioned table has a copy for each partition, which is left out. */
const CONSTRAINTS = `
  SELECT (CASE WHEN c.contypid = 0 THEN c.conrelid ELSE c.contypid END)::text AS owner, c.conname AS name, c.contype AS sort,
    CASE WHEN c.contype = 'c' THEN pg_get_expr(c.conbin, c.conrelid) END AS check, c.confrelid::text AS parent,
    ${namesOf('c.conrelid', 'c.conkey')} AS columns, ${namesOf('c.confrelid', 'c.confkey')} AS targets
  FROM pg_constraint c WHERE c.contype IN ('c', 'f', 'p', 'x') AND c.conparentid = 0 ORDER BY c.conname`

const INDEXES = `
  SELECT i.indrelid::text AS owner, c.relname AS name, pg_get_expr(i.indpred, i.indrelid) AS where,
    coalesce((to_jsonb(i) ->> 'indnullsnotdistinct')::boolean, false) AS nulls,
    ARRAY(SELECT pg_get_indexdef(i.indexrelid, k, false) FROM generate_series(1, i.indnkeyatts) k ORDER BY k) AS parts
  FROM pg_index i JOIN pg_class c ON c.oid = i.indexrelid JOIN pg_namespace n ON n.oid = c.relnamespace
  WHERE i.indisunique AND n.nspname !~ '^pg_' ORDER BY c.relname`

type Texts<Key extends string> = Record<Key, string>
type TableRow = Texts<'id' | 'schema' | 'name' | 'home'> & {
  extension?: string
  triggers: string[]
  partitions?: string[]
}
type ColumnRow = Texts<'owner' | 'name' | 'type' | 'written'> &
  Record<'required' | 'generated' | 'blind', boolean> & { modifier: number; default?: string; sequence?: string }
type TypeRow = Texts<'id' | 'name' | 'usual' | 'cast' | 'sort' | 'category' | 'base' | 'item' | 'relation'> & {
  modifier: number
  required: boolean
  default?: string
  labels?: string[]
}
type ConstraintRow = Texts<'owner' | 'name' | 'sort' | 'check' | 'parent'> & { columns: string[]; targets: string[] }
type IndexRow = Texts<'owner' | 'name'> & { where?: string; nulls: boolean; parts: string[] }

/** As one JSON text, which no driver converts in a way of its own. */
async function read<T>(session: Session, sql: string): Promise<T[]> {
  const [{ json }] = await session.all(
    `SELECT coalesce(json_strip_nulls(json_agg(r)), '[]')::text AS json FROM (${sql}) r`,
  )
  return JSON.parse(json as string) as T[]
}

const KINDS: readonly (readonly [RegExp, Kind])[] = [
  [/^(int[248]|numeric|float[48]|oid)$/, 'number'],
  [/^bool$/, 'boolean'],
  [/^date$/, 'date'],
  [/^timestamp(tz)?$/, 'moment'],
  [/^jsonb?$/, 'json'],
  [/^bytea$/, 'bytes'],
]

/** A modifier of text or of a decimal counts four bytes of header. */
const HEADER = 4
const exactly = (count: number): Rules => ({ minLength: count, maxLength: count })

function sized({ name }: TypeRow, modifier: number, written: string): Pick<SqlType, 'rules' | 'scale'> {
  if (/^int[248]$/.test(name)) return { rules: { type: 'integer' } }
  if (modifier < 0) return { rules: {} }
  const [bits, scale] = [modifier - HEADER, ((modifier - HEADER) << 21) >> 21]
  if (name === 'numeric') return { rules: decimalRules(bits >> 16, scale), scale }
  if (name === 'varchar' || name === 'bpchar') return { rules: lengthRules(bits) }
  if (name === 'bit' || name === 'varbit') return { rules: name === 'bit' ? exactly(modifier) : lengthRules(modifier) }
  if (/vec(tor)?$/.test(name)) return { rules: { minItems: modifier, maxItems: modifier } }
  return { rules: name.startsWith('geo') ? { format: /\((.*)\)/.exec(written)?.[1] } : {} }
}

class Reader {
  constructor(
    private readonly types: ReadonlyMap<string, TypeRow>,
    private readonly columns: ReadonlyMap<string, ColumnRow[]>,
    private readonly constraints: ReadonlyMap<string, ConstraintRow[]>,
  ) {}

  /** The domains that a type passes through, outermost first. */
  private domainsOf(id: string): TypeRow[] {
    const row = this.types.get(id)!
    return row.sort === 'd' ? [row, ...this.domainsOf(row.base)] : []
  }

  private type(id: string, modifier: number, written: string): SqlType {
    const row = this.types.get(id)!
    const { name, cast, labels } = row
    if (row.sort === 'd') {
      const base = this.type(row.base, row.modifier, written)
      const checks = (this.constraints.get(id) ?? []).map(({ check }) => check)
      return { ...base, checks: [...checks, ...(base.checks ?? [])], domains: [name, ...(base.domains ?? [])] }
    }
    const names = [...new Set([name, row.usual, row.usual.replaceAll('"', ''), ...(name === 'bpchar' ? ['char'] : [])])]
    if (row.category === 'A')
      return { names, cast, kind: 'array', rules: {}, item: this.type(row.item, modifier, written) }
    if (row.sort === 'c') {
      const fields = (this.columns.get(row.relation) ?? []).map((each) => ({
        name: each.name,
        type: this.type(each.type, each.modifier, each.written),
      }))
      return { names, cast, kind: 'record', rules: {}, fields }
    }
    const kind = (labels ? undefined : KINDS.find(([pattern]) => pattern.test(name))?.[1]) ?? 'text'
    return { names, cast, kind, labels, ...sized(row, modifier, written) }
  }

  column(row: ColumnRow): Column {
    const domains = this.domainsOf(row.type)
    const type = this.type(row.type, row.modifier, row.written)
    const sql = row.default ?? domains.find((domain) => domain.default)?.default
    const called = /^nextval\('((?:[^']|'')*)'::regclass\)$/.exec(sql ?? '')?.[1].replaceAll("''", "'")
    const sequence = row.sequence ?? (type.kind === 'number' ? called : undefined)
    // Only the database can draw on a sequence within a longer default.
    const isItsOwn = row.generated || (!sequence && /\bnextval\(/.test(sql ?? ''))
    return {
      name: row.name,
      type,
      isNullable: !row.required && !domains.some(({ required }) => required),
      isCaseBlind: row.blind || type.names.includes('citext'),
      ...(isItsOwn ? { generated: sql } : sequence ? { counter: { sequence } } : { default: sql }),
    }
  }

  /** An exclusion constraint is a check that only the database can try. */
  checks({ id, partitions }: TableRow, quote: (name: string) => string): Check[] {
    const checksOf = (owner: string): ConstraintRow[] =>
      (this.constraints.get(owner) ?? []).filter(({ sort }) => 'cx'.includes(sort))
    const own = checksOf(id).map(({ name, check, columns }) => ({
      name,
      sql: check ?? `exclude(${columns.map(quote).join()})`,
    }))
    const ofDomains = (this.columns.get(id) ?? []).flatMap((column) =>
      this.domainsOf(column.type).flatMap((domain) =>
        checksOf(domain.id).map(({ name, check }) => ({ name, sql: check, subject: column.name })),
      ),
    )
    const within = partitions?.map((sql) => `(${sql})`).join(' OR ')
    return [...own, ...ofDomains, ...(within === undefined ? [] : [{ name: 'its partitions', sql: within || 'false' }])]
  }
}

export async function readPostgres(session: Session, quote: (name: string) => string): Promise<Table[]> {
  const byOwner = async <T extends { owner: string }>(sql: string): Promise<Map<string, T[]>> =>
    groupBy(await read<T>(session, sql), ({ owner }) => owner)
  const tables = await read<TableRow>(session, TABLES)
  const types = new Map((await read<TypeRow>(session, TYPES)).map((row) => [row.id, row]))
  const [columns, constraints] = [await byOwner<ColumnRow>(COLUMNS), await byOwner<ConstraintRow>(CONSTRAINTS)]
  const indexes = await byOwner<IndexRow>(INDEXES)
  const reader = new Reader(types, columns, constraints)
  const names = new Map(tables.map(({ id, home, schema, name }) => [id, nameIn(home, schema, name)]))
  return tables.map((table) => {
    const { id, schema, name, extension, triggers } = table
    const own = constraints.get(id) ?? []
    return {
      name: names.get(id)!,
      schema,
      bareName: name,
      sql: `${quote(schema)}.${quote(name)}`,
      columns: (columns.get(id) ?? []).map((row) => reader.column(row)),
      primaryKey: own.find(({ sort }) => sort === 'p')?.columns ?? [],
      uniques: (indexes.get(id) ?? []).map((index): Unique => ({ ...index, hasEqualNulls: index.nulls })),
      foreignKeys: own
        .filter(({ sort, parent }) => sort === 'f' && names.has(parent))
        .map((key) => ({
          name: key.name,
          columns: key.columns,
          parent: names.get(key.parent)!,
          parentColumns: key.targets,
        })),
      checks: reader.checks(table, quote),
      triggers,
      hasNoPartitions: table.partitions?.length === 0,
      owner: extension && `the extension ${extension}`,
    }
  })
}
