import { type Codec, type Constructor, isCodec } from '../descriptors/codec.js'
import { memoized } from '../shapes/maps.js'
import { type Entry, type EntryRequest, isClass, type Match, type Tag } from './entry.js'

const isMatch = (key: unknown): key is Match =>
  typeof key === 'object' && !isCodec(key) && !('~standard' in key!) && typeof (key as Match).match === 'function'

const tagKey = (tag: string): string => `tag ${tag}`
const nameKey = (name: string): string => `name ${name}`
const classKey = (name: string): string => `class ${name}`

const membersOf = ({ prototype }: Constructor): string => Object.getOwnPropertyNames(prototype ?? {}).join()

function indexKeys({ key, builtIn }: Entry): unknown[] {
  if (typeof key === 'string') return [nameKey(key)]
  // A schema of Effect is translated from its tree.
  if ('ast' in (key as object) && 'pipe' in (key as object)) return [(key as { ast: unknown }).ast]
  if (isClass(key)) return [key, classKey(key.name)]
  return builtIn ? [tagKey((key as Tag).tag)] : [key]
}

/** A class and its ancestors, nearest first. */
function lineage(type: unknown): Constructor[] {
  return typeof type === 'function' && type !== Function.prototype
    ? [type as Constructor, ...lineage(Object.getPrototypeOf(type))]
    : []
}

/** Finds the entries for a request, in the order in which they are asked. */
export class Lookup {
  /** Whether an answer may depend on the path, so that it can't be reused elsewhere. */
  readonly readsPaths: boolean
  readonly isRealistic: boolean
  readonly names: readonly string[]
  /** Those of the names that some type has had. */
  readonly met = new Set<string>()
  private readonly byKey = new Map<unknown, Entry[]>()
  private readonly matchers: readonly Entry[]

  constructor(entries: readonly Entry[]) {
    const own = entries.filter((entry) => !entry.builtIn)
    this.matchers = own.filter(({ key }) => isMatch(key))
    this.readsPaths = this.matchers.length > 0 || own.some(({ source }) => typeof source === 'function')
    this.isRealistic = entries.some((entry) => entry.isRealistic)
    this.names = own.map(({ key }) => key).filter((key) => typeof key === 'string')
    for (const entry of entries) {
      for (const key of indexKeys(entry)) this.byKey.set(key, [...(this.byKey.get(key) ?? []), entry])
    }
  }

  private at(key: unknown): readonly Entry[] {
    return this.byKey.get(key) ?? []
  }

  /** Reflection may load a class apart from the user's own import of it, so there a class of the same make counts too. */
  private copiesOf(type: Constructor, { source, _tag = '' }: Codec): readonly Entry[] {
    if (source !== undefined || _tag.startsWith('Global:') || type.name === '') return []
    return this.at(classKey(type.name)).filter(({ key }) => membersOf(key as Constructor) === membersOf(type))
  }

  private byClass(codec: Codec): Entry[] {
    // A class that reflection could not load is known by its name alone.
    const isUnloaded = codec.isClass ?? (codec._tag === 'Ungenerated' && !codec.source)
    if (!codec.class) return isUnloaded ? this.at(classKey(codec.name)).toReversed() : []
    return lineage(codec.class).flatMap((type, distance) =>
      (this.at(type).length > 0 ? this.at(type) : this.copiesOf(type, codec))
        .filter(({ source }) => distance === 0 || typeof source === 'function')
        .toReversed(),
    )
  }

  find(codec: Codec, request?: EntryRequest): Entry[] {
    const names = codec.own ? (codec.names ?? []) : [codec.name, codec._tag ?? codec.name]
    if (this.names.length > 0) for (const name of names) if (this.names.includes(name)) this.met.add(name)
    // A name counts only as a name, and a class only by its lineage.
    const source = isClass(codec.source) || typeof codec.source === 'string' ? undefined : codec.source
    const keys = [codec, source, tagKey(codec._tag ?? ''), ...names.map(nameKey)]
    const byClass = this.byClass(codec)
    const matched = request ? this.matchers.filter(({ key }) => (key as Match).match(request)) : []
    const all = [...new Set([...keys.flatMap((key) => this.at(key)), ...byClass, ...matched])]
    // Later entries win, except that among classes the nearest ancestor does.
    const nearestFirst = byClass.values()
    return all
      .toSorted((a, b) => b.order - a.order)
      .map((entry) => (byClass.includes(entry) ? nearestFirst.next().value! : entry))
  }
}

export const lookupOf = memoized((entries: readonly Entry[]): Lookup => new Lookup(entries))
