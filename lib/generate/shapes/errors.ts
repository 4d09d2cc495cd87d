/** A descriptor can't give values. The message says what, where, and what to do. */
export class GenerationError extends Error {
  override readonly name = 'GenerationError'
}

/** Compares by name, because the ESM and CommonJS builds each have their own class. */
export const isGenerationError = (error: unknown): error is GenerationError =>
  (error as Partial<Error> | undefined)?.name === 'GenerationError'

export const messageOf = (error: unknown): string =>
  typeof (error as Partial<Error> | undefined)?.message === 'string' ? (error as Error).message : String(error)
