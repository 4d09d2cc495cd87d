import * as t from 'io-ts'

export type Constructor<T = unknown> = abstract new (...args: never[]) => T

/** An io-ts codec, with the marks by which entries find it. */
export interface Codec extends t.Mixed {
  readonly _tag?: string
  /** Set on the codecs that this package makes. */
  readonly own?: true
  /** Names that registry entries may use for it. */
  readonly names?: readonly string[]
  /** What the user wrote, if this codec is a translation of it. */
  readonly source?: unknown
  readonly class?: Constructor
  /** It is a class, even if that could not be loaded. */
  readonly isClass?: boolean
  /** The type arguments, if it is generic. */
  readonly args?: readonly Codec[]
}

export type Own<Tag extends string, Parts> = Codec & { readonly _tag: Tag } & Readonly<Parts>

export function define<Tag extends string, Parts extends object>(
  tag: Tag,
  name: string,
  is: (value: unknown) => boolean,
  parts: Parts,
): Own<Tag, Parts> {
  const guard = is as t.Is<unknown>
  const validate: t.Validate<unknown, unknown> = (value, context) =>
    is(value) ? t.success(value) : t.failure(value, context)
  const codec = Object.assign(new t.Type(name, guard, validate, t.identity), { _tag: tag, own: true })
  return Object.defineProperties(codec, Object.getOwnPropertyDescriptors(parts)) as unknown as Own<Tag, Parts>
}

/** Users have their own copy of io-ts, so a codec is known by its members and never by `instanceof`. */
export function isCodec(value: unknown): value is Codec {
  const { is, validate, encode, name } = Object(value) as Partial<Codec>
  return typeof name === 'string' && [is, validate, encode].every((member) => typeof member === 'function')
}

/** A test that throws on a value refuses it. */
export function passes<T>(test: (value: T) => unknown, value: T): boolean {
  try {
    return Boolean(test(value))
  } catch {
    return false
  }
}

export const isObject = (value: unknown): value is Record<string, unknown> =>
  (typeof value === 'object' && value !== null) || typeof value === 'function'

/** Looks up a table's own entry: keys come from users, and `constructor` is no entry. */
export const entryOf = <T>(table: Readonly<Record<string, T>>, key: string | undefined): T | undefined =>
  key !== undefined && Object.hasOwn(table, key) ? table[key] : undefined

export function once<T>(compute: () => T): () => T {
  let cell: { value: T } | undefined
  return () => (cell ??= { value: compute() }).value
}
