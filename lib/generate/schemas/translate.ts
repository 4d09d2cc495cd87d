import { type Codec, type Constructor, define, isCodec, isObject } from '../descriptors/codec.js'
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
import { foreignLibraryOf, refuseForeign, standard } from './standard.js'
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
  { owns: (schema) => foreignLibraryOf(schema) !== undefined, translate: refuseForeign },
  library(standard),
  { owns: (descriptor) => typeof descriptor === 'function', translate: (type: Constructor) => codecOfClass(type) },
]

const translated = new WeakMap<object, Codec>()
const named = new Map<string, Codec>()

/** The same descriptor always gives the same codec, so a builder that asks for its own type makes a recursion. */
export function toCodec(descriptor: unknown): Codec {
  if (typeof descriptor === 'string')
    return named.get(descriptor) ?? named.set(descriptor, codecOfName(descriptor)).get(descriptor)!
  const source = isObject(descriptor) ? sources.find(({ owns }) => owns(descriptor)) : undefined
  if (!isObject(descriptor) || !source) {
    const hint = isObject(descriptor)
      ? ' Wrap a JSON Schema in jsonSchema(), and fields in t.type() or z.object().'
      : ''
    throw new TypeError(
      `${clip(printValue(descriptor), 60)} is not a descriptor. Pass a codec, a schema, a class, a name, an arbitrary, or an array of them.${hint}`,
    )
  }
  if (Array.isArray(descriptor)) return source.translate(descriptor as never)
  return (
    translated.get(descriptor) ??
    translated.set(descriptor, withinNestingLimit(source.translate(descriptor as never))).get(descriptor)!
  )
}
