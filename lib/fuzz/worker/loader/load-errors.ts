import { framesOf } from '../../../checks/evidence/frames.js'
import { shownPath } from '../../../files/sources.js'
import { GenerationError, messageOf } from '../../../generate/shapes/errors.js'
import { clip } from '../../../generate/shapes/print.js'
import type { Effect } from '../../../search/calls/outcome.js'
import { OUT_OF_FUEL } from '../../../search/guidance/tracer.js'
import type { Need } from '../../../targets/kind.js'
import { unsetVariable, withSupplied } from '../environment/record-and-supply-needs.js'
import type { PreparedModule } from '../protocol.js'
import { Executable } from './evaluate-bundle.js'

const MAX_QUOTED = 4000

/** The module could not be loaded for want of something: an effect that is blocked, or what the message names. */
export class Unloadable extends Error {
  constructor(
    reason: string,
    readonly effect?: Effect,
    readonly need?: Need,
  ) {
    super(reason)
  }
}

/** What a module threw as it loaded. */
export class LoadError extends GenerationError {
  readonly thrown: { readonly message: string; readonly location: string }
  /** The files on the stack above the project's own code. */
  readonly thrownThrough: readonly string[]

  constructor(error: unknown, { locate }: Executable, cwd: string) {
    const frames = framesOf(error)
    const location = frames.map(locate).find(Boolean) ?? ''
    const name = error instanceof Error ? `${error.name}: ` : ''
    const message = error === OUT_OF_FUEL ? 'it does not end' : clip(name + messageOf(error).trim(), MAX_QUOTED)
    super(`The module threw as it loaded${location && `, at ${shownPath(location, cwd)}`}: ${message}`)
    this.thrown = { message, location }
    const own = frames.findIndex((frame) => locate(frame) !== undefined)
    this.thrownThrough = frames.slice(0, Math.max(0, own)).map(({ file }) => file)
  }
}

/** The module does not load, though the version that it is compared with does. */
export class Broken extends GenerationError {
  constructor(
    reason: string,
    readonly location: string,
  ) {
    super(reason)
  }
}

/** The need that a module's error names, or without which it ends another way. */
export async function causeOf(
  error: LoadError,
  missed: readonly Need[],
  again: () => Promise<unknown>,
): Promise<Need | undefined> {
  const named = missed.find(({ variable }) => variable !== undefined && error.thrown.message.includes(variable))
  if (named) return named
  for (const need of missed.toReversed().slice(0, 8)) {
    for (const placeholder of ['', 'http://localhost/']) {
      const ending = await withSupplied([need], placeholder, again).then(() => '', messageOf)
      if (ending !== error.message) return need
    }
  }
  return undefined
}

/** A validator may go through all of `process.env` and read nothing by name. Its message then names what is missing. */
export function variableNamedIn({ thrown }: LoadError, { plain }: PreparedModule): Need | undefined {
  const names = plain.code.includes('process.env') ? thrown.message.match(/\b[A-Z][A-Z\d]*(_[A-Z\d]+)+\b/g) : null
  const name = names?.find((each) => !(each in process.env) && plain.code.includes(each))
  return name === undefined ? undefined : unsetVariable(name)
}
