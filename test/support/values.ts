import { type Descriptor, sample } from 'arbitype'
import * as fc from 'fast-check'

/** The values are untyped, so that a test can look anywhere in them. */
// oxlint-disable-next-line typescript/no-explicit-any
export const many = (descriptor: unknown, options: object = {}): any[] =>
  sample(descriptor as Descriptor, { count: 300, seed: 1, ...options })

/** What plain fast-check shrinks a failure to. */
export const smallest = <T>(values: fc.Arbitrary<T>, fails: (value: T) => boolean) =>
  fc.check(
    fc.property(values, (value) => !fails(value)),
    { seed: 1, numRuns: 2000 },
  ).counterexample?.[0]
