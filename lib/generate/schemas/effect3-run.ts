// A step of an Effect 3 schema may return any effect. Only the library has a runtime for those, and it is never
// imported, so the instructions that need no waiting are followed here.

/** An instruction, with up to three operands. */
interface Effect {
  readonly _op: string
  readonly effect_instruction_i0: never
  readonly effect_instruction_i1: (...args: unknown[]) => Effect
  readonly effect_instruction_i2: (value: unknown) => Effect
  readonly commit: () => Effect
  readonly value?: unknown
  readonly left?: unknown
  readonly right?: unknown
}

export type Ending = { readonly value: unknown; readonly cause?: undefined } | { readonly cause: object }

/** Yields each effect whose ending it needs. */
type Steps = Generator<Effect, Ending, Ending>
type Instruction = (effect: Effect, fiber: object) => Ending | Steps

const failure = (error: unknown): Ending => ({ cause: { _tag: 'Fail', error } })

function* endingOf(effect: Effect): Steps {
  return yield effect
}

/** What `yield*` hands over may be in a wrapper, which opens by its one method that is named by a symbol. */
function unwrapped(yielded: object): Effect {
  if ('_op' in yielded) return yielded as Effect
  const [key] = Object.getOwnPropertySymbols(Object.getPrototypeOf(yielded))
  return (yielded as Record<symbol, () => Effect>)[key]()
}

const instructions: Record<string, Instruction | undefined> = {
  Success: ({ effect_instruction_i0: value }) => ({ value }),
  Failure: ({ effect_instruction_i0: cause }) => ({ cause }),
  Right: ({ right }) => ({ value: right }),
  Left: ({ left }) => failure(left),
  Some: ({ value }) => ({ value }),
  None: () => failure({ _tag: 'NoSuchElementException' }),
  Yield: () => ({ value: undefined }),
  Sync: (effect) => ({ value: (effect.effect_instruction_i0 as () => unknown)() }),
  Commit: (effect) => endingOf(effect.commit()),
  WithRuntime: (effect, fiber) =>
    endingOf((effect.effect_instruction_i0 as Effect['effect_instruction_i1'])(fiber, { runtimeFlags: 0 })),
  UpdateRuntimeFlags: ({ effect_instruction_i1: body }) => (body ? endingOf(body(0)) : { value: undefined }),
  *OnSuccess({ effect_instruction_i0: first, effect_instruction_i1: next }) {
    const ending = yield first
    return ending.cause ? ending : yield next(ending.value)
  },
  *OnFailure({ effect_instruction_i0: first, effect_instruction_i1: recover }) {
    const ending = yield first
    return ending.cause ? yield recover(ending.cause) : ending
  },
  *OnSuccessAndFailure({ effect_instruction_i0: first, effect_instruction_i1: recover, effect_instruction_i2: next }) {
    const ending = yield first
    return yield ending.cause ? recover(ending.cause) : next(ending.value)
  },
  *While({ effect_instruction_i0: goesOn, effect_instruction_i1: body, effect_instruction_i2: keep }) {
    while ((goesOn as () => boolean)()) {
      const ending = yield body()
      if (ending.cause) return ending
      keep(ending.value)
    }
    return { value: undefined }
  },
  *Iterator(effect) {
    const iterator = effect.effect_instruction_i0 as Iterator<object, unknown, unknown>
    let step = iterator.next()
    while (!step.done) {
      const ending = yield unwrapped(step.value)
      if (ending.cause) return ending
      step = iterator.next(ending.value)
    }
    return { value: step.value }
  },
}

/** As much of a fiber as failing, logging and going through a list need. */
function newFiber(): object {
  const settings = new Map<object, unknown>()
  return {
    getFiberRef: (ref: { initial: unknown }) => (settings.has(ref) ? settings.get(ref) : ref.initial),
    setFiberRef: (ref: object, value: unknown) => settings.set(ref, value),
    currentContext: { unsafeMap: new Map() },
    log: () => undefined,
  }
}

/** How an effect ends. It throws if the effect would have to wait, or needs a service. */
export function runNow(root: object): Ending {
  const fiber = newFiber()
  const stack = [endingOf(root as Effect)]
  let ending: Ending = { value: undefined }
  while (stack.length > 0) {
    const step: IteratorResult<Effect, Ending> = stack.at(-1)!.next(ending)
    if (step.done) {
      stack.pop()
      ending = step.value
      continue
    }
    const { _op: name } = step.value
    const result = instructions[name]?.(step.value, fiber)
    if (!result) throw new TypeError(name === 'Tag' ? 'a step of it needs a service' : 'a step of it is asynchronous')
    if ('next' in result) stack.push(result)
    else ending = result
  }
  return ending
}
