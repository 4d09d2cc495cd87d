import { isPlainObject, printAccess, printKey, printMembers, printValue, tagOf } from '../../generate/shapes/print.js'
import type { TypeGraph } from '../../reflect/graph/graph.js'
import type { Manner } from './compare.js'

/** What can be seen of a value at one moment. It holds nothing that later calls could change. */
export type Snapshot = string | Composite

interface Composite {
  readonly form: keyof typeof printers
  /** It is only printed, since a class may be renamed. */
  readonly name?: string
  readonly parts: ReadonlyMap<string, Snapshot>
}

const MAX_PARTS = 3000
const MAX_DEPTH = 40
const MAX_ITEMS = 1000
/** The share of a part that each item of a list takes up. */
const ITEM_COST = 0.25
/** Stands for what there was no room for, and differs from nothing. */
const UNSEEN = '…'
/** Methods that every caller may use, whatever the class declares. */
const CONVERSIONS = ['toString', 'toJSON']

const listed = (parts: readonly (readonly [string, string])[]): string =>
  `[${parts.map(([, part]) => part).join(', ')}]`
const keyed = (parts: readonly (readonly [string, string])[]): string =>
  printMembers(parts.map(([key, part]) => `${key.endsWith('()') ? key : printKey(key)}: ${part}`))

const printers = {
  list: listed,
  collection: (parts, name) =>
    name === 'Promise' ? `Promise.resolve(${parts[0][1]})` : `new ${name}(${listed(parts)})`,
  record: keyed,
  error: (parts, name) => `new ${name}("", ${keyed(parts)})`,
  instance: (parts, name) => `${name} ${keyed(parts)}`,
} satisfies Record<string, (parts: readonly (readonly [string, string])[], name?: string) => string>

export const printSnapshot = (shot: Snapshot): string =>
  typeof shot === 'string'
    ? shot
    : printers[shot.form](
        Array.from(shot.parts, ([key, part]) => [key, printSnapshot(part)]),
        shot.name,
      )

/** A minifier makes up short names, and others for each build. */
export function errorNameOf(error: Error): string {
  const names = [error.constructor?.name, error.name].map(String)
  return (
    names.find((name) => name !== 'Error' && /(Error|Exception)$|^[A-Z]\w{2}/.test(name))?.replace(/^_|\$?\d+$/g, '') ??
    'Error'
  )
}

/** Objects that are known by one text. */
const LEAVES: Record<string, ((value: never) => string) | undefined> = {
  Date: printValue,
  RegExp: printValue,
  URL: printValue,
  URLSearchParams: (params: URLSearchParams) => `new URLSearchParams(${printValue(String(params))})`,
  Error: (error: Error) => `new ${errorNameOf(error)}()`,
  Promise: () => 'a promise',
  WeakMap: () => 'new WeakMap()',
  WeakSet: () => 'new WeakSet()',
}

/** The members that the types of one version make public: by class, and under `''` those of any type. */
export function publicMembersIn({ nodes }: TypeGraph): Map<string, ReadonlySet<string>> {
  const all = Object.values(nodes)
  const classes = all.flatMap((node) =>
    node.kind === 'class' && node.shown ? [[node.name, new Set(node.shown)] as const] : [],
  )
  const keys = all.flatMap((node) => (node.kind === 'object' ? node.members.map(({ key }) => key) : []))
  return new Map([...classes, ['', new Set([...keys, ...classes.flatMap(([, shown]) => [...shown])])]])
}

const classNameOf = (value: object): string => String(value.constructor?.name ?? 'Object').replace(/^_(?=[A-Z])/, '')

function itemsOf(iterable: Iterable<unknown>): unknown[] {
  const items: unknown[] = []
  for (const item of iterable) if (items.push(item) >= MAX_ITEMS) break
  return items
}

/** Takes snapshots by value, and of an instance only what is public. */
export class SnapshotTaker {
  private room = MAX_PARTS
  private readonly open = new Set<unknown>()

  constructor(private readonly members: ReturnType<typeof publicMembersIn>) {}

  /** With `asks`, an instance is also asked what its methods without parameters give, which may change it. */
  take(value: unknown, asks = false): Snapshot {
    if (typeof value === 'function') return 'a function'
    // Adding zero turns -0 into 0, which no comparison tells apart.
    if (typeof value !== 'object' || value === null) return printValue(typeof value === 'number' ? value + 0 : value)
    if (this.open.has(value)) return 'undefined /* circular */'
    if (this.room-- < 0 || this.open.size > MAX_DEPTH) return UNSEEN
    this.open.add(value)
    try {
      if (value instanceof Error && value.cause !== undefined)
        return { form: 'error', name: errorNameOf(value), parts: new Map([['cause', this.take(value.cause)]]) }
      return LEAVES[value instanceof Error ? 'Error' : tagOf(value)]?.(value as never) ?? this.composite(value, asks)
    } finally {
      this.open.delete(value)
    }
  }

  /** The public fields of an instance. Its getters are targets of their own. */
  fieldsOf(value: unknown): Snapshot | undefined {
    if (typeof value !== 'object' || value === null) return undefined
    const name = classNameOf(value)
    const shown = this.members.get(name) ?? this.members.get('')!
    const fields = Object.entries(Object.getOwnPropertyDescriptors(value)).filter(
      ([key, field]) => shown.has(key) && key[0] !== '_' && 'value' in field && typeof field.value !== 'function',
    )
    this.open.add(value)
    return { form: 'instance', name, parts: new Map(fields.map(([key, field]) => [key, this.take(field.value)])) }
  }

  private attempt(read: () => unknown): Snapshot {
    try {
      return this.take(read())
    } catch (error) {
      if (!(error instanceof Error)) throw error
      return `throws ${errorNameOf(error)}`
    }
  }

  private items(items: readonly unknown[], asks: boolean): Map<string, Snapshot> {
    const parts = new Map<string, Snapshot>()
    this.room -= Math.min(items.length, MAX_ITEMS) * ITEM_COST
    for (let index = 0; index < Math.min(items.length, MAX_ITEMS); index++)
      parts.set(String(index), this.take(items[index], asks))
    return items.length > MAX_ITEMS ? parts.set('length', `/* ${items.length} items */`) : parts
  }

  /** An instance is plain data too, if its class has no methods and the types do not know it. */
  private isData(value: object): value is Record<string, unknown> {
    const prototype = Object.getPrototypeOf(value) as object | null
    return (
      isPlainObject(value) ||
      (prototype !== null &&
        Object.getPrototypeOf(prototype) === Object.prototype &&
        Reflect.ownKeys(prototype).length === 1 &&
        !this.members.has(classNameOf(value)))
    )
  }

  private composite(value: object, asks: boolean): Snapshot {
    const tag = tagOf(value)
    if (Array.isArray(value)) return { form: 'list', parts: this.items(value, asks) }
    if (value instanceof ArrayBuffer) return this.take(new Uint8Array(value))
    if (/^(Map|Set|\w+Array)$/.test(tag) && Symbol.iterator in value)
      return { form: 'collection', name: tag, parts: this.items(itemsOf(value as Iterable<unknown>), asks) }
    if (!this.isData(value)) return this.instance(value as Record<string, unknown>, asks)
    // A field that is undefined reads as one that is missing, and the order of keys does not count.
    const fields = Object.entries(Object.getOwnPropertyDescriptors(value))
      .filter(([, { enumerable, get, value: field }]) => enumerable && (get ?? field) !== undefined)
      .map(
        ([key, { get, value: field }]) => [key, get ? this.attempt(() => value[key]) : this.take(field, asks)] as const,
      )
    return { form: 'record', parts: new Map(fields) }
  }

  private instance(value: Record<string, unknown>, asks: boolean): Snapshot {
    const name = classNameOf(value)
    const shown = [...(this.members.get(name) ?? this.members.get('')!)].filter((key) => key[0] !== '_' && key in value)
    const parts = new Map<string, Snapshot>()
    const methods: string[] = []
    for (const key of new Set([...shown, ...CONVERSIONS].toSorted())) {
      const part = key in value ? this.attempt(() => value[key]) : 'undefined'
      if (part === 'a function') methods.push(key)
      else if (part !== 'undefined') parts.set(key, part)
    }
    // Going through an iterator would use it up.
    if (Symbol.iterator in value && !('next' in value))
      parts.set(
        'values()',
        this.attempt(() => itemsOf(value as unknown as Iterable<unknown>)),
      )
    const isAsked = (key: string): boolean =>
      asks &&
      (value[key] as () => unknown).length === 0 &&
      value[key] !== Reflect.get(Object.prototype, key) &&
      /^(to[A-Z]|get[A-Z]|is[A-Z]|valueOf$)/.test(key)
    for (const key of methods.filter(isAsked))
      parts.set(
        `${key}()`,
        this.attempt(() => (value[key] as () => unknown)()),
      )
    return { form: 'instance', name, parts }
  }
}

const isKeyed = ({ form }: Composite): boolean => form === 'record' || form === 'instance'

/** How snapshots are compared. A member that only one class has is no difference. */
export const AS_SNAPSHOTS = {
  decide: (a: Snapshot = 'undefined', b: Snapshot = 'undefined') => {
    if (typeof a === 'string' || typeof b === 'string') return a === b || a === UNSEEN || b === UNSEEN
    const isAlike = isKeyed(a) ? isKeyed(b) : a.form === b.form && a.name === b.name && a.parts.size === b.parts.size
    return isAlike ? undefined : false
  },
  partsOf: (own: Composite, other: Composite) => {
    const isOpen = own.form === 'instance' || other.form === 'instance'
    const segmentOf = (key: string): string =>
      !isKeyed(own) && own.form !== 'error' ? `[${key}]` : key.endsWith('()') ? `.${key}` : printAccess(key)
    const counted = [...own.parts].filter(([key]) => !isOpen || other.parts.has(key))
    return new Map(counted.map(([key, part]) => [segmentOf(key), part]))
  },
} as Manner
