/** A descriptor can't give values. The message says what, where, and what to do. */
export class GenerationError extends Error {
  override readonly name = 'GenerationError'
}

/** Compares by name, because the ESM and CommonJS builds each have their own class. */
export const isGenerationError = (error: unknown): error is GenerationError =>
  (error as Partial<Error> | undefined)?.name === 'GenerationError'

export const messageOf = (error: unknown): string =>
  typeof (error as Partial<Error> | undefined)?.message === 'string' ? (error as Error).message : String(error)

/** What a function returns, or a fallback if it throws. */
export function tryOr<T, Fallback = undefined>(make: () => T, fallback?: Fallback): T | Fallback {
  try {
    return make()
  } catch {
    return fallback as Fallback
  }
}

/** What a function returns. If it throws for want of a value, what `instead` makes of that. */
export function unlessUngenerated<T, Other>(make: () => T, instead: (error: GenerationError) => Other): T | Other {
  try {
    return make()
  } catch (error) {
    if (!isGenerationError(error)) throw error
    return instead(error)
  }
}
