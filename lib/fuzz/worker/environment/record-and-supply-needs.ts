import type { Need } from '../../../targets/kind.js'

const MAX_NEEDS = 200

export const needs = {
  /** What was missed since this was last cleared, the latest last. */
  missed: new Map<string, Need>(),
  /** What is supplied for now, by key. */
  supplied: new Set<string>(),
  /** What a supplied variable holds. */
  placeholder: '',
}

/** Notes an absence, and returns whether to make up for it. */
export function miss(need: Need): boolean {
  const { missed, supplied } = needs
  missed.delete(need.key)
  if (missed.size < MAX_NEEDS) missed.set(need.key, need)
  return supplied.has(need.key)
}

export async function withSupplied<T>(some: readonly Need[], placeholder: string, run: () => Promise<T>): Promise<T> {
  Object.assign(needs, { supplied: new Set(some.map(({ key }) => key)), placeholder })
  try {
    return await run()
  } finally {
    needs.supplied = new Set()
  }
}

export const unsetVariable = (variable: string): Need => ({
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
      return miss(unsetVariable(name)) ? needs.placeholder : undefined
    },
    set: (_, name, value) => Reflect.set(real, name, value),
  })
  return real
}
