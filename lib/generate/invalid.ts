import type { Arbitrary } from 'fast-check'
import type { Descriptor } from '../descriptors/descriptor.js'
import { Handle } from '../registry/handle.js'
import { toCodec } from '../schemas/translate.js'
import { built } from '../shapes/built.js'
import { choice } from '../shapes/choice.js'
import { constant } from '../shapes/constant.js'
import { filter } from '../shapes/filter.js'
import { tuple } from '../shapes/list.js'
import { settle } from '../shapes/settle.js'
import { accepts, faultsOf } from './faults.js'
import { type DrawOptions, settingsOf } from './options.js'
import { shapeOf } from './shape-of.js'

/** A value that is valid but for one fault. */
export interface Invalid {
  readonly value: unknown
  /** Where the fault is, such as `lines[0].qty`. Empty for the value as a whole. */
  readonly path: string
  readonly reason: string
}

const DIGIT = choice(Array.from({ length: 32 }, (_, digit) => constant(digit)))

/**
 * An arbitrary of inputs that a schema rejects, each valid but for one fault.
 *
 * @example
 * fc.assert(fc.property(invalid(Order), ({ value }) => post(value).status === 400))
 */
export function invalid(descriptor: Descriptor, options: DrawOptions = {}): Arbitrary<Invalid> {
  const codec = toCodec(descriptor)
  const make = ([valid, high, low]: [unknown, number, number]): Invalid | undefined => {
    const faults = faultsOf(codec, valid)
    const fault = faults[(high * 32 + low) % faults.length]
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
