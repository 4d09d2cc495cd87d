import type { Entries, KindEntries } from '../lib/generate/registry/entry.js'
import { EntryList, type Registry } from '../lib/generate/registry/registry.js'
import { aliases } from './aliases.js'
import { backedTypes } from './backed.js'
import { binary } from './binary.js'
import { callbacks } from './callbacks.js'
import { collections } from './collections.js'
import { combinators } from './combinators.js'
import { dom } from './dom.js'
import { exotic } from './exotic.js'
import { instances } from './instances.js'
import { ioTsTypes, untagged } from './io-ts-types.js'
import { lists } from './lists.js'
import { nodeStreams } from './node-streams.js'
import { functionCodecs, platform } from './platform.js'
import { react } from './react.js'
import { scalars } from './scalars.js'
import { standIns } from './stand-ins.js'
import { structs } from './structs.js'

/** The compiler checks that no kind lacks its entry. Those that only wrap another are read as what they mean. */
const byKind: Omit<Required<KindEntries>, 'Ungenerated' | 'RecursiveType'> = {
  ...scalars,
  ...lists,
  ...structs,
  ...combinators,
  ...aliases,
  ...backedTypes,
  ...callbacks,
  ...instances,
  ...standIns,
  ...exotic,
}

const families: readonly (readonly [Entries, (key: string) => unknown])[] = [
  [{ '': untagged, ...byKind, ...functionCodecs }, (tag) => ({ tag })],
  [{ ...collections, ...binary, ...platform, ...nodeStreams, ...dom, ...react }, (name) => ({ tag: `Global:${name}` })],
  [ioTsTypes, (name) => name],
]

/**
 * The built-in entries. `registry.add(…)` returns a new registry with one more, to pass as the `registry` option.
 *
 * @example
 * const shop = registry.add('Email', fc.emailAddress())
 */
export const registry: Registry = families
  .flatMap(([entries, keyOf]) => Object.entries(entries).map(([key, builder]) => [keyOf(key), builder]))
  .reduce((all, [key, builder]) => all.add(key, builder), new EntryList())
  .seal()
