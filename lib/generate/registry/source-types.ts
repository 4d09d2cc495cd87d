import type { Arbitrary } from 'fast-check'
import type { TypedCodec, ValueOf } from '../descriptors/descriptor.js'
import type { EntryRequest, Unstated } from './entry.js'

// What the compiler knows of an entry's values from its key.

/** The names that can't be those of a user's own type. `DateTime` or `UUID` can. */
type Reserved = 'string' | 'number' | 'bigint' | 'boolean' | `${'int' | 'uint'}${8 | 16 | 32 | 64}` | `float${32 | 64}`

type OrElse<T, Fallback> = unknown extends T ? Fallback : T

/** The values that an entry with this key deals in. For a schema that transforms, those are its inputs. */
export type ValueOfKey<Key> = unknown extends Key
  ? Unstated
  : Key extends string
    ? Key extends Reserved
      ? ValueOf<Key>
      : Unstated
    : OrElse<Key extends TypedCodec ? ValueOf<Key> : Either<ValueOf<Key>, ValueOf<Key, 'encoded'>>, Unstated>

/** The output, which has the brands, unless the input is something else. */
type Either<Output, Input> = [Output] extends [Input] ? Output : Input

type Callable = (...args: never[]) => unknown

/** Without brands, literals and `readonly`, which an arbitrary seldom states and which are checked as values are drawn. */
type Widened<T> = unknown extends T
  ? unknown
  : T extends string
    ? string
    : T extends number
      ? number
      : T extends bigint
        ? bigint
        : T extends boolean
          ? boolean
          : T extends object
            ? WidenedObject<T>
            : T

type WidenedObject<T> = T extends Callable
  ? Callable
  : T extends readonly (infer Item)[]
    ? readonly Widened<Item>[]
    : T extends ReadonlyMap<infer Key, infer Item>
      ? ReadonlyMap<Widened<Key>, Widened<Item>>
      : T extends ReadonlySet<infer Item>
        ? ReadonlySet<Widened<Item>>
        : T extends { readonly _URI: unknown; readonly _A: infer Carrier }
          ? T | Widened<Carrier>
          : // The brand of an object is a member that a symbol names.
            T | (object & { readonly [Field in keyof T as Exclude<Field, symbol>]: Widened<T[Field]> })

/** A schema takes its input or its output, and a class only its instances. */
type Allowed<Key> = unknown extends Key
  ? unknown
  : Key extends string
    ? Widened<ValueOfKey<Key>>
    : Key extends { readonly '~standard': unknown }
      ? Widened<ValueOf<Key, 'encoded'> | ValueOf<Key>>
      : Key extends { readonly prototype: infer Instance }
        ? OrElse<Instance, Widened<ValueOf<Key>>>
        : Widened<ValueOfKey<Key> | ValueOf<Key>>

/** Takes each part of an unknown type on trust, such as what `of('Day')` gives. */
type Trusted<T> = unknown extends T
  ? Unstated
  : T extends Callable | string | number | bigint
    ? T
    : T extends readonly (infer Item)[]
      ? readonly Trusted<Item>[]
      : T extends ReadonlyMap<infer Key, infer Item>
        ? ReadonlyMap<Trusted<Key>, Trusted<Item>>
        : T extends ReadonlySet<infer Item>
          ? ReadonlySet<Trusted<Item>>
          : { [Field in keyof T]: Trusted<T[Field]> }

type Refused<T, Wanted> = T extends Wanted ? never : Trusted<T> extends Wanted ? never : T

interface WrongType<Wanted> {
  readonly 'This key needs a source whose values are': Wanted
}

type ValueIn<Answer> = Answer extends Arbitrary<infer Value> ? Value : never

/** The values of a source. It is inferred whole, since it may be one of several arbitraries, or return one of several. */
type Drawn<Given> = Given extends (request: never) => infer Answer ? ValueIn<Answer> : ValueIn<Given>

/** Asks nothing more of a source that fits its key. Of the three tests one is enough, so another may wait on a type variable. */
export type Fitting<Key, Given> =
  | (unknown extends Drawn<Given> ? unknown : never)
  | (unknown extends Allowed<Key> ? unknown : never)
  | ([Refused<Drawn<Given>, Allowed<Key>>] extends [never] ? unknown : WrongType<ValueOfKey<Key>>)

/** An arbitrary, or a builder of one. */
export type Source<Key, Value = unknown> =
  | Arbitrary<Value>
  | ((request: EntryRequest<ValueOfKey<Key>>) => Arbitrary<Value> | undefined)

/** What `print` is given: the source's values, or the key's if the source does not say. */
export type Printable<Key, Given> = OrElse<Drawn<Given>, ValueOfKey<Key>>

/** A key whose values are of one type. */
export type KeyOf<Value> =
  | TypedCodec<Value, unknown>
  | { readonly '~standard': { readonly types?: { readonly output: Value } | undefined } }
  | (abstract new (...args: never[]) => Value)
