/**
 * Something that the code asked its environment for, and did not get. Whether a fault is due to it is found out by
 * supplying it for one more run.
 */
export interface Absence {
  readonly key: string
  /** The cause and its remedy, in words. */
  readonly reason: string
  /** For a variable, its name. */
  readonly variable?: string
}

const MAX_ABSENCES = 200

export const absences = {
  /** What was missed since this was last cleared, the latest last. */
  missed: new Map<string, Absence>(),
  /** What is supplied for now, by key. */
  supplied: new Set<string>(),
  /** What a supplied variable holds. */
  placeholder: '',
}

/** Notes an absence, and returns whether to make up for it. */
export function miss(absence: Absence): boolean {
  const { missed, supplied } = absences
  missed.delete(absence.key)
  if (missed.size < MAX_ABSENCES) missed.set(absence.key, absence)
  return supplied.has(absence.key)
}

export async function withSupplied<T>(
  some: readonly Absence[],
  placeholder: string,
  run: () => Promise<T>,
): Promise<T> {
  Object.assign(absences, { supplied: new Set(some.map(({ key }) => key)), placeholder })
  try {
    return await run()
  } finally {
    absences.supplied = new Set()
  }
}

export const unsetVariable = (variable: string): Absence => ({
  key: `variable ${variable}`,
  variable,
  reason: `It needs the variable ${variable}, which is not set. Set it in .env.test, or name a file with --env-file.`,
})

/** Has `process.env` note each variable that is read and not set. Returns the real one. */
export function watchVariables(): NodeJS.ProcessEnv {
  const real = process.env
  process.env = new Proxy(real, {
    get: (_, name): unknown => {
      const value: unknown = Reflect.get(real, name)
      if (value !== undefined || typeof name !== 'string' || !/^[A-Z]/.test(name)) return value
      return miss(unsetVariable(name)) ? absences.placeholder : undefined
    },
    set: (_, name, value) => Reflect.set(real, name, value),
  })
  return real
}
