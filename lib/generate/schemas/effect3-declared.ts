import * as fc from 'fast-check'
import { type Codec, define, once } from '../descriptors/codec.js'
import { converted, lazy, refined, unionOf } from '../descriptors/combinators.js'
import { listOf, structOf, tupleOf } from '../descriptors/containers.js'
import { bigintIn, constantOf, dateIn, numberIn } from '../descriptors/scalars.js'
import { isArbitrary } from '../registry/handle.js'
import { oneOfValues } from './rules.js'

// In Effect 3, only its `arbitrary` annotation can make a declared type such as `Option` or `Chunk`. That is a function
// of fast-check, and it is handed one whose combinators write codecs. So the parts go through the registry, and
// recursion is bounded as it is anywhere else.

type Range<T> = { readonly min?: T; readonly max?: T }
type Annotation = (...parameters: unknown[]) => (library: object) => object

const INT32 = { min: -(2 ** 31), max: 2 ** 31 - 1 }

/** Stands for an arbitrary. */
class Described {
  constructor(readonly codec: Codec) {}

  map(convert: (from: never) => unknown): Described {
    return new Described(converted(this.codec, convert))
  }

  filter(predicate: (value: never) => boolean): Described {
    return new Described(refined(this.codec, predicate))
  }
}

const codecOf = (source: object): Codec =>
  source instanceof Described ? source.codec : define('Arbitrary', 'an arbitrary', () => true, { source })

const combinators: Record<string, (...args: never[]) => Codec> = {
  constant: (value: unknown) => constantOf(value),
  constantFrom: (...values: unknown[]) => oneOfValues(values),
  integer: (range?: Range<number>) => numberIn({ ...INT32, ...range, integer: true }),
  maxSafeNat: () => numberIn({ min: 0, max: Number.MAX_SAFE_INTEGER, integer: true }),
  bigInt: (range?: Range<bigint>) => bigintIn({ ...range }),
  date: () => dateIn({}),
  // Options may come before the branches.
  oneof: (...branches: object[]) => unionOf(branches.filter((each) => 'map' in each).map(codecOf)),
  tuple: (...items: object[]) => tupleOf(items.map(codecOf)),
  array: (item: object, { minLength, maxLength }: Partial<Record<string, number>> = {}) =>
    listOf({ rest: codecOf(item), min: minLength, max: maxLength }),
  record: (fields: Record<string, object>) =>
    structOf({
      members: Object.entries(fields).map(([key, field]) => ({ key, type: codecOf(field), optional: false })),
    }),
}

function letrec(build: (tie: (name: string) => Described) => Record<string, object>): Record<string, object> {
  const all: Record<string, object> = build((name) => new Described(lazy(name, () => codecOf(all[name]))))
  return all
}

const describing = once(() => ({
  ...fc,
  ...Object.fromEntries(
    Object.entries(combinators).map(([name, write]) => [name, (...args: never[]) => new Described(write(...args))]),
  ),
  letrec,
}))

/** Whether an arbitrary of the real fast-check holds no stand-in, which it could not draw from. */
function canDraw(arbitrary: object): boolean {
  if (!isArbitrary(arbitrary)) return false
  fc.sample(arbitrary, { seed: 0, numRuns: 20 })
  return true
}

/** The values that an annotation makes from its type parameters. Undefined if it needs more than these combinators. */
export function annotatedBy(annotation: unknown, parameters: readonly Codec[], name: string): Codec | undefined {
  if (typeof annotation !== 'function') return undefined
  const arbitraryFrom = (library: object): object =>
    (annotation as Annotation)(...parameters.map((type) => () => new Described(type)), { maxDepth: 2 })(library)
  const isOwn = name.startsWith('effect/')
  // A user's arbitrary without parts is taken as it is written.
  if (!isOwn && parameters.length === 0) return codecOf(arbitraryFrom(fc))
  try {
    const made = arbitraryFrom(describing())
    // This one ignores the fast-check that it is handed, so its last step is taken out of it.
    if (name === 'effect/Chunk.NonEmptyChunk')
      return converted(listOf({ rest: parameters[0], min: 1 }), (made as { mapper: () => unknown }).mapper)
    if (made instanceof Described) return made.codec
    return canDraw(made) ? codecOf(made) : undefined
  } catch {
    return undefined
  }
}
