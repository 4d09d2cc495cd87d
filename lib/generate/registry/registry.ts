import type { Arbitrary } from 'fast-check'
import type { Descriptor } from '../descriptors/descriptor.js'
import { printValue } from '../shapes/print.js'
import type { Builder, Entries, Entry, Match } from './entry.js'
import { isArbitrary } from './handle.js'

/** Maps descriptors to arbitraries. It never changes: `add` returns a new registry. */
export interface Registry {
  /** Adds an entry for every request that passes a test. It wins over all earlier ones. */
  add(key: Match, source: Arbitrary<unknown> | Builder): Registry
  /**
   * Adds an entry, which wins over all earlier ones.
   *
   * @param key A descriptor, by identity; the name of a codec, brand or type; or a class.
   * @param source An arbitrary, or a builder that makes one and may decline by returning `undefined`.
   */
  add(key: Descriptor, source: Arbitrary<unknown> | Builder): Registry
}

export class EntryList implements Registry {
  constructor(
    readonly entries: readonly Entry[] = [],
    private readonly sealed = false,
  ) {}

  add(key: unknown, source: unknown): EntryList {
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
    const entry = { key, source: source as Entry['source'], order: this.entries.length, builtIn: !this.sealed }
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
    .reduce((all, { key, source }) => all.add(key as Descriptor, source as Builder), base)
