import { isObject } from '../generate/descriptors/codec.js'
import { choice } from '../generate/shapes/choice.js'
import { watchClock } from '../generate/shapes/clock.js'
import { constant } from '../generate/shapes/constant.js'
import { isPlainObject } from '../generate/shapes/print.js'
import { spacedWords } from '../generate/text/flavours.js'
import type { ExampleNode } from '../reflect/graph/module-graph.js'
import { awaited, type Steps } from '../targets/calls/steps.js'
import type { Check, FaultDetails, Target } from './check.js'
import { differenceOf, shown } from './evidence/compare.js'
import { describeThrown, locationOf } from './evidence/frames.js'

type Parts = [actual: () => unknown, stated: () => unknown]

const AsyncFunction = (async () => undefined).constructor as new (
  ...parts: string[]
) => (scope: object) => Promise<Parts>
/** Its randomness may come from a source that can't be watched, such as `crypto`. */
const BY_CHANCE = /\b(random|shuffled?|sample|draw|uu?id|nanoid|now|today)\b/

/** Gives an example the module's exports by their names, and as any namespace that it makes up, such as `R` or `_`. */
function scopeOf({ node, valueOf }: Target, { code }: ExampleNode): object {
  const exported = (name: string): unknown => valueOf({ ...node.reference, path: [name] })
  const own = node.reference.printed.split('.')[0]
  const find = (name: string): unknown => {
    const found = name === own ? exported(node.reference.path[0]) : exported(name)
    if (found !== undefined && !(name in Object.prototype)) return found
    const member = new RegExp(`(?<![\\w$.])${name.replaceAll('$', '\\$')}\\.(\\w+)`).exec(code)?.[1]
    const isNamespace = !(name in globalThis) && member !== undefined && exported(member) !== undefined
    return isNamespace ? new Proxy({}, { get: (_, key) => exported(String(key)) }) : undefined
  }
  return new Proxy(
    {},
    {
      has: (_, name) => typeof name === 'string' && find(name) !== undefined,
      get: (_, name) => (typeof name === 'string' ? find(name) : undefined),
    },
  )
}

/** People write a result as they would see it logged, and round it. */
function readsAs(actual: unknown, stated: unknown): boolean | undefined {
  if (typeof actual === 'number' && typeof stated === 'number') {
    const places = String(stated).split('.')[1]?.length ?? 0
    return Math.abs(actual - stated) < (places >= 2 ? 10 ** -places : 1e-9) ? true : undefined
  }
  if (typeof stated === 'string' && /\.\.\.|…/.test(stated) && typeof actual === 'string') return true
  const isInstance = isObject(actual) && !isPlainObject(actual) && !Array.isArray(actual)
  if (isInstance && (!isObject(stated) || Object.getPrototypeOf(stated) !== Object.getPrototypeOf(actual))) return true
  return !isObject(stated) && !isObject(actual) && String(actual) === String(stated) ? true : undefined
}

/** Runs steps, and says whether they neither read the clock nor drew a random number. */
function* isRepeatable(steps: Steps<void>): Steps<boolean> {
  const { random } = Math
  let repeats = true
  const stop = watchClock(() => (repeats = false))
  Math.random = () => ((repeats = false), random())
  try {
    yield* steps
    return repeats
  } finally {
    Math.random = random
    stop()
  }
}

function* run(target: Target, example: ExampleNode): Steps<FaultDetails | undefined> {
  let outcome: string | undefined
  function* evaluate(): Steps<void> {
    const [actual, stated] = yield* awaited(
      new AsyncFunction('scope', `with (scope) {\n${example.code}\n}`)(scopeOf(target, example)),
    )
    const wanted = stated()
    try {
      const value = yield* awaited(actual())
      const isEffect =
        value === undefined && target.signatures.some(({ returns }) => /void/.test(target.typeOf(returns).name))
      if (!isEffect && differenceOf(value, wanted, { decide: readsAs })) outcome = `gives ${shown(value)}`
    } catch (error) {
      // An example may use a name that it never defines. Only what the target's own code throws counts.
      if (!(error instanceof Error) || error instanceof ReferenceError || !locationOf(error, target.locate)) throw error
      outcome = `throws ${describeThrown(error)}`
    }
  }
  if (!(yield* isRepeatable(evaluate())) || outcome === undefined) return undefined
  const { file, line, column } = example.position
  return {
    message: `The example says ${example.stated}, and the code ${outcome}`,
    location: `${file}:${line}:${column}`,
    cause: example.source,
    call: () => example.source,
  }
}

/** A JSDoc `@example` states a result that the code does not give. */
export const example: Check = {
  name: 'example',
  facts: { breaksExample: true },
  needsContainment: true,
  acceptedBy: 'cause',
  watch: (target) => {
    const { examples = [], name } = target.node
    if (examples.length === 0 || BY_CHANCE.test(spacedWords(name))) return undefined
    const sources = examples.map(({ source }) => source)
    return {
      trial: {
        label: 'example',
        share: 0,
        first: sources,
        shape: choice(sources.map((source) => constant(source))),
        print: (source) => JSON.parse(source) as string,
        run: (source: string) => run(target, examples[sources.indexOf(source)]),
      },
    }
  },
}
