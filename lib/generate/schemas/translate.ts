import { type Codec, type Constructor, define, isCodec, isObject } from '../descriptors/codec.js'
import { ungenerated } from '../descriptors/combinators.js'
import { memoized } from '../shapes/maps.js'
import { decoderCodec, isDecoder } from './decoders.js'
import { tupleOf } from '../descriptors/containers.js'
import { codecOfClass, codecOfName } from '../descriptors/names.js'
import { isArbitrary } from '../registry/handle.js'
import { clip, printValue } from '../shapes/print.js'
import { arktype } from './arktype.js'
import { type Library, translateWith } from './library.js'
import { effect3 } from './effect3.js'
import { effect4, isEffect4 } from './effect4.js'
import { astOf } from './effect-parts.js'
import { withinNestingLimit } from './nesting.js'
import { typebox } from './typebox.js'
import { yup } from './yup.js'
import { foreignLibraryOf, foreignRefusal, standard } from './standard.js'
import { valibot } from './valibot.js'
import { zod3 } from './zod3.js'
import { zod4 } from './zod4.js'

interface Source {
  readonly owns: (descriptor: object) => boolean
  readonly translate: (descriptor: never) => Codec
}

const library = <Node extends object>(each: Library<Node>): Source => ({
  owns: each.owns,
  translate: (schema: Node) => translateWith(each, schema),
})

/** A value that only a user's entry can make sense of. */
function unrecognised(source: unknown, why?: string): Codec {
  const name = clip(printValue(source, 40), 60)
  const hint = isObject(source) ? ' Wrap a JSON Schema in jsonSchema(), and fields in t.type() or z.object().' : ''
  const refusal =
    why ??
    `${name} is not a descriptor. Pass a codec, a schema, a class, a name, an arbitrary, or an array of them.${hint}`
  return ungenerated(name, 'it is of no known kind', { names: [], source, refusal }, true)
}

/** Whether a codec stands for a value that is no known descriptor. */
export const isUnrecognised = (codec: Codec): boolean => 'refusal' in codec

/** Every kind of descriptor but a name. The first that owns one translates it. */
const sources: readonly Source[] = [
  { owns: Array.isArray, translate: (items: unknown[]) => tupleOf(items.map(toCodec)) },
  { owns: isArbitrary, translate: (source: object) => define('Arbitrary', 'an arbitrary', () => true, { source }) },
  { owns: isEffect4, translate: (schema: object) => translateWith(effect4(schema), astOf(schema) as never) },
  { owns: effect3.owns, translate: (schema: object) => translateWith(effect3, astOf(schema) as never) },
  library(typebox),
  library(yup),
  library(zod4),
  library(zod3),
  library(valibot),
  library(arktype),
  { owns: isCodec, translate: (codec: Codec) => codec },
  {
    owns: (schema) => foreignLibraryOf(schema) !== undefined,
    translate: (schema: object) => unrecognised(schema, foreignRefusal(schema)),
  },
  { owns: isDecoder, translate: decoderCodec },
  library(standard),
  { owns: (descriptor) => typeof descriptor === 'function', translate: (type: Constructor) => codecOfClass(type) },
  { owns: () => true, translate: unrecognised },
]

const translate = (descriptor: object): Codec =>
  sources.find(({ owns }) => owns(descriptor))!.translate(descriptor as never)

const translated = memoized((descriptor: object) => withinNestingLimit(translate(descriptor)))
const named = memoized(codecOfName)

/** The same descriptor always gives the same codec, so a builder that asks for its own type makes a recursion. */
export function toCodec(descriptor: unknown): Codec {
  if (typeof descriptor === 'string') return named(descriptor)
  if (!isObject(descriptor)) return unrecognised(descriptor)
  return Array.isArray(descriptor) ? translate(descriptor) : translated(descriptor)
}
