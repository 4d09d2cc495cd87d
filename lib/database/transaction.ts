import { messageOf } from '../generate/shapes/errors.js'
import type { Session } from './clients/session.js'
import type { Dialect } from './dialects/dialect.js'

/** Runs work in a savepoint. If even that can't be undone, the error has no code, so nobody takes it for a refused row. */
export async function within<T>(session: Session, name: string, work: () => Promise<T>): Promise<T> {
  await session.run(`SAVEPOINT ${name}`)
  try {
    const result = await work()
    await session.run(`RELEASE SAVEPOINT ${name}`)
    return result
  } catch (error) {
    try {
      await session.run(`ROLLBACK TO SAVEPOINT ${name}`)
      await session.run(`RELEASE SAVEPOINT ${name}`)
    } catch {
      throw new Error(messageOf(error))
    }
    throw error
  }
}

/** All or nothing. A transaction that the caller has open stays open, and stays theirs to end. */
export async function atomically<T>(session: Session, dialect: Dialect, work: () => Promise<T>): Promise<T> {
  if (await dialect.isInTransaction(session)) return within(session, 'arbitype_all', work)
  await session.run(dialect.begin)
  try {
    const result = await work()
    await session.run('COMMIT')
    return result
  } catch (error) {
    await session.run('ROLLBACK').catch(() => undefined)
    throw error
  }
}
