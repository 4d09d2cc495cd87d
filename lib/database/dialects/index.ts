import type { DialectName } from '../clients/session.js'
import type { Dialect } from './dialect.js'
import { mysql } from './mysql.js'
import { postgres } from './postgres.js'
import { sqlite } from './sqlite.js'

export const DIALECTS: Record<DialectName, Dialect> = { postgres, sqlite, mysql }
