import { type Codec, passes } from '../lib/generate/descriptors/codec.js'
import { unionOf } from '../lib/generate/descriptors/combinators.js'
import { type GlobalCodec, globalOf } from '../lib/generate/descriptors/objects.js'
import type { ShapeRequest } from '../lib/generate/registry/entry.js'
import type { Shape } from '../lib/generate/shapes/shape.js'
import { Guessed } from '../lib/generate/shapes/unchecked.js'
import { binary } from './binary.js'
import { collections } from './collections.js'
import { dom } from './dom.js'
import { nodeStreams } from './node-streams.js'
import { platform } from './platform.js'

// A schema that is only a test, such as `instanceof` in a closure, shows its class by what it accepts.

type Test = (value: never) => boolean

const PLATFORM_TYPES = Object.keys({ ...collections, ...binary, ...platform, ...nodeStreams, ...dom })
const EVERYDAY = ['', 'a', 0, 1, true, null, undefined, [], {}]

/** Whether a test accepts an object of a class, and refuses one that only has the same members. */
function asksFor({ class: type }: GlobalCodec, test: Test): boolean {
  if (!type?.prototype) return false
  const blank = Object.create(type.prototype as object) as object
  const lookalike = new Proxy(blank, { getPrototypeOf: () => Object.prototype })
  return passes(test, blank as never) && !passes(test, lookalike as never)
}

/** Values to try on a test: instances of the platform classes that it asks for, or else those of `guess`. */
export function guessesFor({ part, partIfKnown }: ShapeRequest, guess: Codec, test: Test): Shape {
  const classes = PLATFORM_TYPES.map((name) => globalOf(name)).filter((each) => asksFor(each, test))
  const takesOthers = EVERYDAY.some((value) => passes(test, value as never))
  const instances = classes.length > 0 && partIfKnown(unionOf(takesOthers ? [...classes, guess] : classes))
  if (!instances) return part(guess)
  // The class of a collection says nothing of its items.
  const isWhole = !classes.some(({ global }) => Object.hasOwn(collections, global))
  return new Guessed(instances, isWhole)
}
