import { tagOf } from '../shapes/print.js'
import { type Codec, type Constructor, define, entryOf, isObject, type Own } from './codec.js'
import type { Member } from './containers.js'
import type { Hints } from '../shapes/draw.js'

/** A class or interface of the platform, such as `Map`, with its type arguments and bounds on its size. */
export type GlobalCodec = Own<`Global:${string}`, { global: string; args: readonly Codec[]; min: number; max: number }>

interface CallbackParts {
  /** How many parameters it declares, if it is a fixed number. */
  readonly arity?: number
  readonly params: readonly Codec[]
  readonly returns: Codec
  /** The parameters that have the return type, so that the function may hand one back. */
  readonly echoes: readonly number[]
  readonly returnsThis: boolean
  /** It is called with `new`. */
  readonly constructs?: boolean
  /** Properties that the function has too. */
  readonly members?: Codec
  /** It is a member of an object. */
  readonly isMember?: boolean
}

/** A constructor or a static factory. */
export interface Maker {
  /** The source text before the arguments, such as `new Cart` or `Money.of`. */
  readonly callee: string
  /** The names of the class's type arguments. */
  readonly typeArguments?: readonly string[]
  readonly params: Codec
  /** Fields to set on the instance once it is made. */
  readonly fields?: Codec
  readonly make: (args: unknown[]) => unknown
}

interface InstanceParts {
  readonly names: readonly string[]
  readonly class: Constructor | undefined
  readonly makers: readonly Maker[]
  /** Runs a maker, which is the user's code. */
  readonly contain: (make: () => unknown) => unknown
  /** It is a dependency's class. */
  readonly isForeign?: boolean
  /** Nothing holds the time still while a maker runs. */
  readonly hasRealClock?: boolean
  readonly args?: readonly Codec[]
  /** Whether an instance has the literal members that its type arguments give it. */
  readonly fits?: (instance: Record<string, unknown>) => boolean
  /** What its makers were seen to look for. */
  readonly hints?: Hints
}

export interface StandInParts {
  readonly names: readonly string[]
  readonly members: readonly Member[]
  /** The names of all members that its type requires. */
  readonly declared: readonly string[]
  readonly base?: Codec
}

export type StandInCodec = Own<'StandIn', StandInParts> | Own<'Lookup', StandInParts>
export type CallbackCodec = Own<'Callback', CallbackParts>
export type InstanceCodec = Own<'Instance', InstanceParts>

const MAX_CHECKED = 1000

const has = (key: PropertyKey) => (value: unknown) =>
  value !== null && value !== undefined && typeof (value as Record<PropertyKey, unknown>)[key] === 'function'

function holds(value: unknown, test: (entry: [unknown, unknown]) => boolean): boolean {
  if (!has('has')(value)) return false
  if (!['Map', 'Set'].includes(tagOf(value))) return true
  let count = 0
  for (const entry of (value as Map<unknown, unknown>).entries())
    if (count++ > MAX_CHECKED || !test(entry)) return count > MAX_CHECKED
  return true
}

type Guard = (value: unknown, args: readonly Codec[]) => boolean

const isMap: Guard = (value, [key, item]) => holds(value, ([k, v]) => (key?.is(k) ?? true) && (item?.is(v) ?? true))
const isSet: Guard = (value, [item]) => holds(value, ([member]) => item?.is(member) ?? true)
const isPresent: Guard = (value) => value !== null && value !== undefined

/** Other platform types are structural, and must only be objects. */
const guards: Record<string, Guard> = {
  Map: isMap,
  ReadonlyMap: isMap,
  Set: isSet,
  ReadonlySet: isSet,
  Promise: has('then'),
  PromiseLike: has('then'),
  Iterable: has(Symbol.iterator),
  AsyncIterable: has(Symbol.asyncIterator),
  ArrayLike: (value) => typeof (value as ArrayLike<unknown> | undefined)?.length === 'number',
  // What `memo` and `forwardRef` give is declared as a function, and is an object.
  Function: (value) => typeof value === 'function' || (isObject(value) && '$$typeof' in value),
  Symbol: (value) => typeof value === 'symbol',
  Object: isPresent,
  String: isPresent,
  Number: isPresent,
  Boolean: isPresent,
}

export function globalOf(
  global: string,
  args: readonly Codec[] = [],
  min = 0,
  max = Infinity,
  guard = entryOf(guards, global) ?? isObject,
): GlobalCodec {
  const name = args.length > 0 ? `${global}<${args.map((arg) => arg.name).join(', ')}>` : global
  const isSized = (value: unknown): boolean => {
    const { size, length = size } = Object(value) as { size?: number; length?: number }
    return typeof length !== 'number' || (length >= min && length <= max)
  }
  const found = (globalThis as Record<string, unknown>)[global]
  const marks = { names: [global], class: typeof found === 'function' ? (found as Constructor) : undefined }
  const is = (value: unknown): boolean => guard(value, args) && isSized(value)
  return define(`Global:${global}`, name, is, { ...marks, global, args, min, max })
}

export const callbackOf = (parts: CallbackParts): CallbackCodec =>
  define('Callback', `() => ${parts.returns.name}`, (value) => typeof value === 'function', parts)

/** TypeScript lets any object with the right members stand for a class, so the guard asks for no more than an object. */
export const instanceOf = (parts: InstanceParts): InstanceCodec =>
  define('Instance', parts.names[0], (value) => isObject(value) && (parts.fits?.(value) ?? true), parts)

export const standInOf = (tag: StandInCodec['_tag'], parts: StandInParts): StandInCodec =>
  define(tag, parts.names[0], isObject, parts) as StandInCodec
