export const isThenable = (value: unknown): value is PromiseLike<unknown> =>
  typeof (value as Partial<PromiseLike<unknown>> | null | undefined)?.then === 'function'

/** Work that yields each promise it must wait for, and is resumed with that promise's result. */
export type Steps<T> = Generator<PromiseLike<unknown>, T>

/** Runs steps synchronously for as long as they allow, so that synchronous code never meets a promise. */
export function drive<T>(steps: Steps<T>): T | Promise<T> {
  const first = steps.next()
  return first.done ? first.value : resume(steps, first)
}

async function resume<T>(steps: Steps<T>, first: IteratorResult<PromiseLike<unknown>, T>): Promise<T> {
  let next = first
  while (!next.done) {
    next = await Promise.resolve(next.value).then(
      (value) => steps.next(value),
      (error: unknown) => steps.throw(error),
    )
  }
  return next.value
}

export function* awaited<T>(value: T | PromiseLike<T>): Steps<T> {
  return (isThenable(value) ? yield value : value) as T
}
