import type { Arbitrary } from 'fast-check'
import type { TypedCodec, ValueOf } from '../descriptors/descriptor.js'
import type { EntryRequest, Unstated } from './entry.js'

// What the compiler knows of an entry's values from its key.

/** The names that can't be those of a user's own type. `DateTime` or `UUID` can. */
type Reserved = 'string' | 'number' | 'bigint' | 'boolean' | `${'int' | 'uint'}${8 | 16 | 32 | 64}` | `float${32 | 64}`

type OrUnstated<T> = unknown extends T ? Unstated : T

/** The values that an entry with this key deals in. For a schema that transforms, those are its inputs. */
export type ValueOfKey<Key> = Key extends string
  ? Key extends Reserved
    ? ValueOf<Key>
    : Unstated
  : OrUnstated<Key extends TypedCodec ? ValueOf<Key> : Either<ValueOf<Key>, ValueOf<Key, 'encoded'>>>

/** The output, which has the brands, unless the input is something else. */
type Either<Output, Input> = [Output] extends [Input] ? Output : Input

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
          : T extends (...args: never[]) => unknown
            ? (...args: never[]) => unknown
            : T extends readonly (infer Item)[]
              ? readonly Widened<Item>[]
              : T extends { readonly _URI: unknown; readonly _A: infer Carrier }
                ? T | Widened<Carrier>
                : T extends object
                  ? T | { readonly [Field in keyof T]: Widened<T[Field]> }
                  : T

type Allowed<Key> = Widened<ValueOfKey<Key>> | (Key extends string ? never : Widened<ValueOf<Key>>)

interface WrongType<Wanted> {
  readonly 'This key needs a source whose values are': Wanted
}

/** An arbitrary, or a builder of one. Values of an unknown type are taken on trust. */
export type Source<Key, T> = (Arbitrary<T> | ((request: EntryRequest<ValueOfKey<Key>>) => Arbitrary<T> | undefined)) &
  (unknown extends T ? unknown : [T] extends [Allowed<Key>] ? unknown : WrongType<ValueOfKey<Key>>)
