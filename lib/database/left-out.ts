import type { Table } from './catalogue.js'

interface Owner {
  readonly what: string
  readonly schemas?: RegExp
  readonly tables: RegExp
  /** For names that an application may use too: a column that only the tool's table has. */
  readonly column?: RegExp
}

const whole = (names: string): RegExp => new RegExp(`^(${names.trim().replace(/\s+/g, '|')})$`, 'i')

/** Rows in these would corrupt a tool's records, or start work: a job, a request, a mail. */
const OWNERS: readonly Owner[] = [
  {
    what: 'a migration tool',
    schemas: whole('drizzle supabase_migrations sqitch graphile_migrate atlas_schema_revisions pgroll'),
    tables:
      whole(`_prisma_migrations __drizzle_migrations\\w* knex_migrations(_lock)? _?_?migrations(_lock)? schema_migrations?
      schema_versions? ar_internal_metadata flyway_schema_history databasechangelog(lock)? alembic_version django_migrations
      sequelize_?(meta|data) typeorm_metadata mikro_orm_migrations kysely_migration(_lock)? pgmigrations goose_db_version
      _sqlx_migrations __diesel_schema_migrations __EFMigrationsHistory atlas_schema_revisions d1_migrations
      adonis_schema(_versions)? doctrine_migration_versions payload_migrations seaql_migrations gorp_migrations`),
  },
  {
    what: 'a hosting platform',
    schemas:
      whole(`auth storage _?realtime vault cron net supabase_\\w+ _supavisor _analytics graphql(_public)? extensions
      pgsodium\\w* pgbouncer neon(_auth|_migration)? hdb_\\w+ _heroku heroku_ext rds_tools _?timescaledb_\\w+`),
    tables: whole('_cf_\\w+ _litestream_\\w+ libsql_\\w+'),
  },
  {
    what: 'a job queue',
    schemas: whole('pgboss graphile_worker pgmq\\w* pgq hangfire'),
    tables:
      whole(`oban_\\w+ river_(job|leader|queue|migration|client\\w*) que_(jobs|lockers|values) delayed_jobs good_jobs?(_\\w+)?
      solid_queue_\\w+ procrastinate_\\w+ failed_jobs job_batches qrtz_\\w+ payload_jobs\\w*`),
  },
  { what: 'a job queue', tables: whole('messenger_messages jobs'), column: whole('queue_name reserved_at') },
]

/** Whose table it is, if not the application's. In its default schema, only the table's own name counts. */
export const ownerOf = ({ owner, name, schema, bareName, columns }: Table): string | undefined =>
  owner ??
  OWNERS.find(
    ({ schemas, tables, column }) =>
      (name !== bareName && schemas?.test(schema)) ||
      (tables.test(bareName) && (!column || columns.some((each) => column.test(each.name)))),
  )?.what
