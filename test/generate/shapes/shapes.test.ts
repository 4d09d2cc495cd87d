import { forAll } from 'arbitype/test'
import { describe, expect, test } from 'vitest'
import { bigint } from '../../../lib/generate/shapes/bigint.js'
import { choice } from '../../../lib/generate/shapes/choice.js'
import { constant, nothing } from '../../../lib/generate/shapes/constant.js'
import { Draw } from '../../../lib/generate/shapes/draw.js'
import { fields } from '../../../lib/generate/shapes/fields.js'
import { filter } from '../../../lib/generate/shapes/filter.js'
import { list } from '../../../lib/generate/shapes/list.js'
import { number } from '../../../lib/generate/shapes/number.js'
import { settle } from '../../../lib/generate/shapes/settle.js'
import { MISFIT } from '../../../lib/generate/shapes/shape.js'
import { text } from '../../../lib/generate/shapes/text.js'
import { applyEdits, sitesOf } from '../../../lib/generate/shapes/tree.js'
import { Recursion } from '../../../lib/generate/shapes/wrapper.js'

const OPTIONS = { seed: 1, save: false }
const DIGIT = () => number({ min: 0, max: 9, integer: true })

/** Each makes a shape from two bounds, and says what its values must be. */
const kinds = {
  'whole numbers': (min, max) => [
    number({ min: -min, max, integer: true }),
    (n) => Number.isInteger(n) && n >= -min && n <= max,
  ],
  'numbers on a grid': (min, max) => [
    number({ min, max: max + 1, step: 0.25 }),
    (n) => (n * 4) % 1 === 0 && n >= min && n <= max + 1,
  ],
  bigints: (min, max) => [bigint({ min: BigInt(min), max: BigInt(max) }), (n) => n >= min && n <= max],
  text: (min, max) => [text(min, max), (word) => Array.from(word).length >= min && word.length <= max],
  lists: (min, max) => [list({ rest: DIGIT(), min, max }), (items) => items.length >= min && items.length <= max],
  'distinct lists': (min) => [
    list({ rest: DIGIT(), min: min % 5, distinct: (n) => n }),
    (items) => new Set(items).size === items.length,
  ],
  fields: (min) => [
    fields([
      { key: '__proto__', shape: constant(min), optional: false },
      { key: 'gone', shape: nothing('none'), optional: true },
    ]),
    (object) => JSON.stringify(object) === `{"__proto__":${min}}`,
  ],
  choices: (min, max) => [choice([nothing('none'), constant(min), constant(max)]), (n) => n === min || n === max],
  filters: (min) => [filter(DIGIT(), { accepts: (n) => n !== min % 10, refusal: () => 'none' }), (n) => n !== min % 10],
}

describe.each(Object.entries(kinds))('%s', (_, make) => {
  const property = (holds) => () =>
    forAll(
      ['uint8', 'uint8', 'uint32'],
      (a, b, seed) => {
        const [shape, isValid] = make(Math.min(a, b) % 30, Math.max(a % 30, b % 30))
        const draw = new Draw(seed)
        return holds(settle(shape), shape.draw(draw), (recipe) => isValid(shape.build(recipe)), draw)
      },
      OPTIONS,
    )

  test(
    'what is drawn is valid',
    property((_shape, recipe, isValid) => isValid(recipe)),
  )

  test(
    'what is stored comes back',
    property((shape, recipe) => {
      expect(shape.build(shape.load(JSON.parse(JSON.stringify(shape.save(recipe)))))).toEqual(shape.build(recipe))
    }),
  )

  test(
    'an edit is valid or refused',
    property((shape, recipe, isValid, draw) => {
      const site = draw.pick(sitesOf(shape, recipe))
      const edits = [site.shape.mutate(site.recipe, draw), ...Array.from(site.shape.simpler(site.recipe)).slice(0, 9)]
      return edits.map((edit) => applyEdits([[site, edit]])).every((edited) => edited === MISFIT || isValid(edited))
    }),
  )
})

test('recursion ends within its depth, and a type that always contains itself is refused', () => {
  const inner = new Recursion(nothing('open'))
  inner.inner = list({ rest: inner })
  const depthOf = (items) => 1 + Math.max(0, ...items.map(depthOf))
  const draw = (seed, maxDepth) =>
    inner.inner.build(settle(inner.inner).draw(new Draw(seed, 0, { size: 10, maxDepth })))
  forAll(['uint32', 'uint8'], (seed, depth) => depthOf(draw(seed, depth % 6)) <= (depth % 6) + 1, OPTIONS)
  const endless = new Recursion(nothing('open'))
  endless.inner = list({ rest: endless, min: 1 })
  expect(() => settle(endless)).toThrow('no finite value')
})
