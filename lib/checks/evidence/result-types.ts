import { ANYTHING } from '../../generate/descriptors/anything.js'
import type { Codec } from '../../generate/descriptors/codec.js'
import { unionOf } from '../../generate/descriptors/combinators.js'
import type { GlobalCodec } from '../../generate/descriptors/objects.js'
import { plain } from '../../generate/descriptors/plain.js'
import { fits } from './mismatch.js'
import { branchesOf } from '../../generate/descriptors/intersect.js'

/** The first type argument of the platform type that a result is declared as. */
export const argumentOf = (type: Codec, name: RegExp): Codec | undefined =>
  (branchesOf(type).map(plain) as Partial<GlobalCodec>[]).find(({ global = '' }) => name.test(global))?.args?.[0]

const awaitedTypes = new WeakMap<Codec, Codec>()

export function awaitedType(type: Codec): Codec {
  if (!awaitedTypes.has(type)) {
    const branches = branchesOf(type).map((branch) => argumentOf(branch, /^Promise/) ?? branch)
    // A class or an interface may describe a promise in its own words, and then says nothing about its value.
    const isOpaque = !argumentOf(type, /^Promise/) && fits(type, Promise.resolve())
    awaitedTypes.set(type, isOpaque ? ANYTHING : unionOf(branches))
  }
  return awaitedTypes.get(type)!
}
