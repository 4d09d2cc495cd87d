// arbitype as a test helper. Run it with `npx vitest run examples`.
import { forAll, fuzz } from 'arbitype/test'
import { expect, test } from 'vitest'
import { heaviest, type Parcel, trackingCode } from './parcels.js'

test('no parcel outweighs the heaviest', () =>
  forAll((parcels: [Parcel, ...Parcel[]]) => {
    expect(heaviest(parcels).kilos).toBe(Math.max(...parcels.map(({ kilos }) => kilos)))
  }))

test('a depot of digits is refused', () =>
  forAll(['string', 'uint16'], (label, depot) => {
    expect(() => trackingCode({ label, kilos: 1, zone: 'local' }, String(depot))).toThrow(RangeError)
  }))

test('no input crashes trackingCode', () => fuzz(trackingCode))

test('the fuzzer finds what heaviest forgot', () => {
  expect(() => fuzz(heaviest, { seed: 1, save: false })).toThrow('heaviest([])')
})
