import type { Arbitrary } from 'fast-check'
import { entryOf } from './descriptors/codec.js'
import type { Side } from './descriptors/descriptor.js'
import type { Registry } from './registry/registry.js'
import { DEFAULT_SETTINGS, type DrawSettings, type Presence } from './shapes/draw.js'
import { printValue } from './shapes/print.js'
import type { Characters } from './shapes/text.js'
import { oneOf } from './text/option-names.js'

type Opaque =
  | string
  | number
  | bigint
  | boolean
  | symbol
  | Date
  | RegExp
  | ReadonlyMap<unknown, unknown>
  | ReadonlySet<unknown>

/** Each path of a type, with the type at that path and the type of its holder. Paths go six steps deep. */
type Places<T, Path extends string, Depth extends unknown[]> = Depth['length'] extends 6
  ? never
  : T extends Opaque | ((...args: never[]) => unknown)
    ? never
    : T extends readonly unknown[]
      ? number extends T['length']
        ? Place<T[number], T, `${Path}[]`, Depth>
        : { [Index in keyof T & `${number}`]: Place<T[Index], T, `${Path}[${Index}]`, Depth> }[keyof T & `${number}`]
      : T extends object
        ? {
            [Key in keyof T & string]-?: Place<
              T[Key],
              T,
              `${Path}${Path extends '' ? '' : '.'}${string extends Key ? '*' : Key}`,
              Depth
            >
          }[keyof T & string]
        : never

type Place<Value, Holder, Path extends string, Depth extends unknown[]> =
  | { path: Path; value: Value; holder: Holder }
  | Places<Value, Path, [...Depth, 0]>

/** A value, or an object with some of its fields. */
type Some<T> = T extends Opaque | ((...args: never[]) => unknown)
  ? T
  : T extends object
    ? { [Key in keyof T]?: Some<T[Key]> | Arbitrary<T[Key]> | { list(count: number): T[Key][] } }
    : T

/** A constant, an arbitrary, a factory, or a function of the value's position, the fields beside it and the whole value. */
type Override<Value, Holder, Root> =
  | Value
  | Some<Value>
  | Arbitrary<Value>
  | { list(count: number): Value[] }
  | ((context: { index: number; siblings: Holder; root: Root }) => Value | Arbitrary<Value>)

type Loose = Override<
  string | number | bigint | boolean | object | null | undefined,
  Record<string, unknown>,
  Record<string, unknown>
>

type OverridesAt<All extends { path: string; value: unknown; holder: unknown }, Root> = {
  readonly [Path in All['path']]?: Override<
    Extract<All, { path: Path }>['value'],
    Extract<All, { path: Path }>['holder'],
    Root
  >
}

/** Values for some paths of a type, such as `{ 'lines[].qty': 1 }`. */
export type Overrides<T> = unknown extends T ? Readonly<Record<string, Loose>> : OverridesAt<Places<T, '', []>, T>

/** The empty path is the value itself. */
type PathOf<T> = unknown extends T ? string : '' | Extract<Places<T, '', []>, { path: string }>['path']

const SIZES = { xsmall: 1, small: 10, medium: 100, large: 1000, xlarge: 10_000 }

export interface DrawOptions {
  /** The entries to use. The default is the built-in `registry`. */
  readonly registry?: Registry
  /** The usual upper length of lists and text, or one of fast-check's sizes. The default is 10. */
  readonly size?: number | keyof typeof SIZES
  /** How many times a recursive type may nest in itself. The default is 6. */
  readonly maxDepth?: number
  /** Which optional fields are present. The default is some. */
  readonly optional?: Presence
  /** What free text may hold. `'printable'` has no control character and no lone surrogate. The default is any. */
  readonly characters?: Characters
}

export interface ArbitraryOptions<T = unknown, S extends Side = Side> extends DrawOptions {
  /** `'decoded'`, the default, is what a function receives. `'encoded'` is what goes over the wire. */
  readonly side?: S
  readonly overrides?: Overrides<T>
  /**
   * Paths whose values are distinct: across one sample or factory, or for a path through `[]`, within that array. For a
   * list in place of a path, the combination is distinct.
   */
  readonly unique?: readonly (PathOf<T> | readonly PathOf<T>[])[]
}

export interface Seeded {
  /** The same seed gives the same values. Without one, each call differs. */
  readonly seed?: number
}

export function wholeNumber(name: string, value: unknown, min: number, max: number): number {
  if (typeof value === 'number' && Number.isInteger(value) && value >= min && value <= max) return value
  throw new RangeError(`${name} must be a whole number from ${min} to ${max}, and is ${printValue(value)}.`)
}

export const DRAW_OPTIONS = ['registry', 'size', 'maxDepth', 'optional', 'characters']
export const ARBITRARY_OPTIONS = [...DRAW_OPTIONS, 'side', 'overrides', 'unique']

export const MAX_COUNT = 10_000_000

export const PRESENCES = ['some', 'always', 'never']

export const checkSeed = (seed: unknown): number =>
  wholeNumber('seed', seed, Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER)

export const settingsOf = ({
  size = DEFAULT_SETTINGS.size,
  maxDepth = DEFAULT_SETTINGS.maxDepth,
  optional = 'some',
}: DrawOptions): DrawSettings => ({
  size: wholeNumber('size', entryOf(SIZES, String(size)) ?? size, 0, 100_000),
  maxDepth: wholeNumber('maxDepth', maxDepth, 0, 100),
  optional: oneOf('optional', optional, PRESENCES),
})
