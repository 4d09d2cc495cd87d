import type { Arbitrary } from 'fast-check'
import type { Descriptor } from './descriptors/descriptor.js'
import { DRAW_OPTIONS, type DrawOptions, settingsOf } from './options.js'
import { Handle } from './registry/handle.js'
import { toCodec } from './schemas/translate.js'
import { shapeOf } from './shape-of.js'
import { built } from './shapes/built.js'
import { choice } from './shapes/choice.js'
import { constant } from './shapes/constant.js'
import { Draw } from './shapes/draw.js'
import { filter } from './shapes/filter.js'
import { tuple } from './shapes/list.js'
import { streamOf } from './shapes/random.js'
import { settle } from './shapes/settle.js'
import { accepts, faultsOf, type Spoiling } from './spoilers.js'
import { warnOfUnknown } from './text/option-names.js'

/** A value that is valid but for one fault. */
export interface Invalid {
  readonly value: unknown
  /** Where the fault is, such as `lines[0].qty`. Empty for the value as a whole. */
  readonly path: string
  readonly reason: string
}

const DIGIT = choice(Array.from({ length: 32 }, (_, digit) => constant(digit)))

const hash = (text: string, seed: number): number => new Draw(streamOf(text), seed).bits()

/** By a hash of what each fault is, and not by its position, so that the choice holds while the value around it shrinks. */
function pickFault(faults: readonly Spoiling[], seed: number): Spoiling | undefined {
  const ranked = faults.map((fault) => ({
    fault,
    rank: hash(fault.path.replace(/\[\d+\]/g, '') + fault.reason, seed) + hash(fault.path, seed) / 2 ** 32,
  }))
  return ranked.toSorted((a, b) => a.rank - b.rank)[0]?.fault
}

/**
 * An arbitrary of inputs that a schema rejects, each valid but for one fault.
 *
 * @example
 * fc.assert(fc.property(invalid(Order), ({ value }) => post(value).status === 400))
 */
export function invalid(descriptor: Descriptor, options: DrawOptions = {}): Arbitrary<Invalid> {
  warnOfUnknown('invalid()', options, DRAW_OPTIONS)
  const codec = toCodec(descriptor)
  const make = ([valid, high, low]: [unknown, number, number]): Invalid | undefined => {
    const fault = pickFault(faultsOf(codec, valid), high * 32 + low)
    return fault && accepts(codec, valid) ? { value: fault.apply(), path: fault.path, reason: fault.reason } : undefined
  }
  const spoiled = built(tuple([shapeOf(descriptor, { ...options, side: 'encoded' }), DIGIT, DIGIT]), {
    label: 'invalid',
    make,
  })
  const isRejected = (found: Invalid | undefined): boolean => found !== undefined && !accepts(codec, found.value)
  const refusal = (): string =>
    `No invalid value for ${codec.name}: it accepted every fault that was tried. Pass a schema that has rules.`
  return new Handle(settle(filter(spoiled, { accepts: isRejected, refusal })), settingsOf(options))
}
