// A type of TypeBox 1 has no member that holds its static type, so TypeBox's own types compute it. They are missing
// where TypeBox is not installed. The directives are JSDoc, since only that reaches the published declarations.

/** @ts-ignore */
type Decoded<Schema extends object> = import('typebox').StaticDecode<Schema>
/** @ts-ignore */
type Encoded<Schema extends object> = import('typebox').StaticEncode<Schema>

export type TypeBox1Schema = { readonly '~kind': string } | { readonly '~unsafe': unknown }

/** A missing type reads as `any`, and then nothing is known of the values. */
export type StaticOf<Schema extends object, IsEncoded extends boolean> = [Encoded<{ '~unsafe': 1 }>] extends [0]
  ? unknown
  : IsEncoded extends true
    ? Encoded<Schema>
    : Decoded<Schema>
