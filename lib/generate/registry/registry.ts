import { isCodec } from '../descriptors/codec.js'
import type { Descriptor } from '../descriptors/descriptor.js'
import { printValue } from '../shapes/print.js'
import { warnOfUnknown } from '../text/option-names.js'
import type { Entries, Entry, EntryOptions, Match } from './entry.js'
import { isArbitrary } from './handle.js'
import type { Fitting, KeyOf, Printable, Source } from './source-types.js'

/** Maps descriptors to arbitraries. It never changes: `add` returns a new registry. */
export interface Registry {
  /** Adds an entry for every request that passes a test. It wins over all earlier ones. */
  add<Given extends Source<unknown>>(
    key: Match,
    source: Given,
    options?: EntryOptions<Printable<unknown, Given>>,
  ): Registry
  /** Adds an entry whose values have just the type of its key, which may be a type variable. It wins over all earlier ones. */
  add<Key, Value, Given extends Source<Key, Value>>(key: Key & KeyOf<Value>, source: Given): Registry
  /**
   * Adds an entry, which wins over all earlier ones.
   *
   * @param key A descriptor, by identity; the name of a codec, brand or type; or a class.
   * @param source An arbitrary, or a builder that makes one and may decline by returning `undefined`.
   * @example
   * registry.add('Stay', ({ next }) => next().filter(({ from, to }) => from < to))
   */
  add<const Key extends Descriptor, Given extends Source<Key>>(
    key: Key,
    source: Given & Fitting<Key, Given>,
    options?: EntryOptions<Printable<Key, Given>>,
  ): Registry
}

export class EntryList implements Registry {
  constructor(
    readonly entries: readonly Entry[] = [],
    private readonly sealed = false,
  ) {}

  add(key: unknown, source: unknown, options: EntryOptions = {}): EntryList {
    if (key === undefined || key === null || !['string', 'object', 'function'].includes(typeof key)) {
      throw new TypeError(
        `registry.add() needs a descriptor, a name, a class or { match } first, and got ${printValue(key)}.`,
      )
    }
    if (typeof source !== 'function' && !isArbitrary(source)) {
      throw new TypeError(
        `registry.add() needs an arbitrary or a builder second. For one value, use fc.constant(${printValue(source)}).`,
      )
    }
    warnOfUnknown('registry.add()', options, ['print'])
    const { print } = Object(options) as EntryOptions
    if (print !== undefined && typeof print !== 'function')
      throw new TypeError(`print must be a function from a value to its source text, and is ${printValue(print)}.`)
    const entry = { key, source: source as Entry['source'], print, order: this.entries.length, builtIn: !this.sealed }
    return new EntryList([...this.entries, entry], this.sealed)
  }

  /** With more entries of our own, which go by the names of fields. */
  withRealistic(entries: Entries): EntryList {
    const more = Object.entries(entries).map(([tag, source], index) => ({
      key: { tag },
      source: source as Entry['source'],
      order: this.entries.length + index,
      builtIn: true,
      isRealistic: true,
    }))
    return new EntryList([...this.entries, ...more], true)
  }

  /** Ends the built-in entries: those added from here on are a user's. */
  seal(): EntryList {
    return new EntryList(this.entries, true)
  }
}

export function entriesOf(registry: Registry): readonly Entry[] {
  const { entries } = Object(registry) as Partial<EntryList>
  if (Array.isArray(entries)) return entries as readonly Entry[]
  throw new TypeError("The registry option must be arbitype's `registry`, or the result of registry.add(…).")
}

/** A registry with the entries that a user added to another on top. */
export const withUsersEntries = (base: Registry, other: Registry): Registry =>
  entriesOf(other)
    .filter(({ builtIn }) => !builtIn)
    .reduce((all, { key, source, print }) => all.add(key, source, { print }), base as EntryList)

/** The same, but the entries that a user added to `top` still win. */
export function withEntriesBeneath(top: Registry, other: Registry): Registry {
  const own = entriesOf(top)
  const isNew = ({ builtIn, key, source }: Entry): boolean =>
    !builtIn && !own.some((each) => each.key === key && each.source === source)
  const [ours, users] = [true, false].map((kind) => own.filter(({ builtIn }) => builtIn === kind))
  const all = [...ours, ...entriesOf(other).filter(isNew), ...users]
  return new EntryList(
    all.map((entry, order) => ({ ...entry, order })),
    true,
  )
}

/** A copy of a codec is not the codec that an entry was added for. Its name is the same, and it checks the entry's values. */
export function withCodecsByName(registry: Registry): Registry {
  const entries = entriesOf(registry).flatMap((entry) => {
    const { key, builtIn } = entry
    return !builtIn && isCodec(key) && /^[A-Z]/.test(key.name) ? [entry, { ...entry, key: key.name }] : [entry]
  })
  return new EntryList(
    entries.map((entry, order) => ({ ...entry, order })),
    true,
  )
}
