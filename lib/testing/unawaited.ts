import { setImmediate } from 'node:timers'
import { callerOf } from './own-frames.js'

// Held here, because a test may install fake timers.
const soon = setImmediate

/** `await` asks a subclass through `then`, which it does not ask of a plain promise. */
class Watched extends Promise<void> {
  static override readonly [Symbol.species] = Promise
  isHeard = false

  // oxlint-disable-next-line unicorn/no-thenable
  override then<Done = void, Failed = never>(
    done?: ((value: void) => Done | PromiseLike<Done>) | null,
    failed?: ((reason: unknown) => Failed | PromiseLike<Failed>) | null,
  ): Promise<Done | Failed> {
    this.isHeard = true
    return super.then(done, failed)
  }
}

/** A test that neither awaits nor returns an asynchronous property ends before it, and passes. */
export function warnedUnlessAwaited(ending: void | Promise<void>, caller: Error): void | Promise<void> {
  if (!ending) return ending
  const watched = new Watched((resolve) => resolve(ending))
  soon(() => {
    if (watched.isHeard) return
    const { file = '', line = 0 } = callerOf(caller) ?? {}
    console.warn(
      `arbitype: The ${caller.message}() at ${file}:${line} is asynchronous, and nothing waits for it, so its test can pass without it. Await it, or return it from the test.`,
    )
  })
  return watched
}
