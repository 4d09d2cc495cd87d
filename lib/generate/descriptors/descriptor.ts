import type { Arbitrary } from 'fast-check'
import type { StaticOf, TypeBox1Schema } from './typebox-static.js'

/** The part of the Standard Schema interface that gives a schema its types. Zod, Valibot and ArkType have it. */
interface StandardSchema<Input = unknown, Output = Input> {
  readonly '~standard': {
    readonly vendor: string
    readonly types?: { readonly input: Input; readonly output: Output } | undefined
  }
}

/** The part of an io-ts codec that gives it its types, whichever copy of io-ts made it. */
export interface TypedCodec<Decoded = unknown, Encoded = Decoded> {
  readonly _A: Decoded
  readonly _O: Encoded
}

/** The parts of an Effect schema that give it its types. */
interface EffectSchema {
  readonly ast: object
  readonly Type: unknown
  readonly Encoded: unknown
}

/** A type of TypeBox 0.34. */
interface TypeBoxSchema {
  readonly static: unknown
  readonly params: unknown[]
}

/** A decoder or a codec of io-ts's Decoder and Codec modules. */
interface Decoder<Decoded = unknown> {
  readonly decode: (input: never) => { readonly _tag: 'Left' } | { readonly _tag: 'Right'; readonly right: Decoded }
}

/** Anything that describes a set of values. An object of no known kind needs an entry. */
export type Descriptor =
  | TypedCodec
  | StandardSchema
  | EffectSchema
  | TypeBoxSchema
  | TypeBox1Schema
  | Arbitrary<unknown>
  | (abstract new (...args: never[]) => unknown)
  | { readonly prototype: unknown; readonly name: string }
  | string
  | readonly []
  | readonly unknown[]
  | object

/** What a function receives, or what goes over the wire. */
export type Side = 'decoded' | 'encoded'

type NumberName =
  | `${'int' | 'uint'}${8 | 16 | 32}`
  | `float${32 | 64}`
  | 'sbyte'
  | 'byte'
  | 'single'
  | 'double'
  | 'number'

type Named = Record<NumberName, number> &
  Record<'int64' | 'uint64' | 'bigint', bigint> &
  Record<'char' | 'string' | 'uuid' | 'guid', string> &
  Record<'date' | 'datetime', Date> & { boolean: boolean }

type ValueOfName<Name extends string> = Name extends `${infer Item}[]`
  ? ValueOfName<Item>[]
  : Lowercase<Name> extends keyof Named
    ? Named[Lowercase<Name>]
    : unknown

type ValueOfClass<D> = D extends
  | StringConstructor
  | NumberConstructor
  | BooleanConstructor
  | BigIntConstructor
  | SymbolConstructor
  ? ReturnType<D>
  : D extends abstract new (...args: never[]) => infer Instance
    ? Instance
    : D extends { readonly prototype: infer Instance }
      ? Instance
      : unknown

export type ValuesOf<D extends readonly unknown[], S extends Side = 'decoded'> = {
  -readonly [Index in keyof D]: ValueOf<D[Index], S>
}

/** The type of the values that a descriptor gives. */
export type ValueOf<D, S extends Side = 'decoded'> = D extends string
  ? ValueOfName<D>
  : D extends readonly unknown[]
    ? ValuesOf<D, S>
    : D extends StandardSchema
      ? NonNullable<D['~standard']['types']>[S extends 'encoded' ? 'input' : 'output']
      : D extends TypedCodec
        ? D[S extends 'encoded' ? '_O' : '_A']
        : D extends Arbitrary<infer Value>
          ? Value
          : D extends EffectSchema
            ? D[S extends 'encoded' ? 'Encoded' : 'Type']
            : D extends TypeBoxSchema
              ? D['static']
              : D extends TypeBox1Schema
                ? StaticOf<D, S extends 'encoded' ? true : false>
                : D extends Decoder<infer Decoded>
                  ? S extends 'encoded'
                    ? unknown
                    : Decoded
                  : ValueOfClass<D>
