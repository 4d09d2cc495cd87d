import { forAll } from 'arbitype/test'
import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import { unionOf } from '../../../lib/generate/descriptors/combinators.js'
import { listOf, structOf } from '../../../lib/generate/descriptors/containers.js'
import { flattened, intersect } from '../../../lib/generate/descriptors/intersect.js'
import { constantOf, numberIn, textOf } from '../../../lib/generate/descriptors/scalars.js'
import { sample } from '../../../lib/index.js'

const OPTIONS = { seed: 1, save: false, runs: 300 }
const small = fc.nat(6)

const { codec } = fc.letrec((tie) => ({
  codec: fc.oneof(
    { maxDepth: 2 },
    fc
      .tuple(small, small, fc.constantFrom(undefined, 1, 2, 3))
      .map(([min, more, step]) => numberIn({ min, max: min + more + 3, step })),
    fc.tuple(small, small).map(([min, more]) => textOf({ min, max: min + more })),
    small.map((value) => constantOf(value)),
    fc.tuple(tie('codec'), small).map(([rest, max]) => listOf({ rest, max })),
    fc
      .tuple(tie('codec'), fc.constantFrom('a', 'b'), fc.boolean())
      .map(([type, key, optional]) => structOf({ members: [{ key, type, optional }] })),
    fc.tuple(tie('codec'), tie('codec')).map((types) => unionOf(types)),
  ),
}))

const valuesOf = (type) => sample(type, { seed: 1, count: 15 })

test('an intersection, once merged, accepts just what both sides do', () =>
  forAll(
    [codec, codec],
    (a, b) => {
      const merged = flattened(intersect([a, b]))
      for (const value of [...valuesOf(a), ...valuesOf(b)]) expect(merged.is(value)).toBe(a.is(value) && b.is(value))
    },
    OPTIONS,
  ))

test('where the sides share a value, its values fit both', () =>
  forAll(
    [codec, codec],
    (a, b) => {
      fc.pre(valuesOf(a).some((value) => b.is(value)))
      return valuesOf(intersect([a, b])).every((value) => a.is(value) && b.is(value))
    },
    { ...OPTIONS, runs: 100 },
  ))

test('the order of the sides makes no other codec, so that recursive types meet themselves', () =>
  forAll([codec, codec], (a, b) => intersect([a, b]) === intersect([b, a, b]), OPTIONS))
