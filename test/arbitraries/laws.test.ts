import { runInThisContext } from 'node:vm'
import * as fc from 'fast-check'
import * as t from 'io-ts'
import { describe, expect, test } from 'vitest'
import { binary } from '../../arbitraries/binary.js'
import { collections } from '../../arbitraries/collections.js'
import { nodeStreams } from '../../arbitraries/node-streams.js'
import { platform } from '../../arbitraries/platform.js'
import { BUILT_IN_NAMES } from '../../lib/generate/descriptors/names.js'
import { callbackOf, globalOf } from '../../lib/generate/descriptors/objects.js'
import { shapeOf } from '../../lib/generate/shape-of.js'
import { toCodec } from '../../lib/generate/schemas/translate.js'
import { Draw } from '../../lib/generate/shapes/draw.js'
import { MISFIT } from '../../lib/generate/shapes/shape.js'
import { applyEdits, sitesOf } from '../../lib/generate/shapes/tree.js'
import { compareWeights, weigh } from '../../lib/generate/shrink/order.js'
import { smallerRecipes } from '../../lib/generate/shrink/shrink.js'

const Row = t.type({ id: t.number, tags: t.array(t.string) })
const callback = (param, returns) => callbackOf({ params: [param, param], returns, echoes: [], returnsThis: false })

// The tables themselves are read, so a new entry is tested without being named here.
const descriptors: [string, unknown][] = [
  ...Object.keys({ ...binary, ...platform, ...nodeStreams }).map((name) => [name, globalOf(name)] as [string, unknown]),
  ...Object.keys(collections).map((name) => [name, globalOf(name, [t.string, Row])] as [string, unknown]),
  ...BUILT_IN_NAMES.map((name) => [name, name] as [string, unknown]),
  ...[t.unknown, t.record(t.string, t.union([Row, t.bigint])), t.partial(Row.props)].map(
    (each) => [each.name, each] as [string, unknown],
  ),
  ['a comparison', callback(t.number, t.number)],
  ['a test of a record', callback(Row, t.boolean)],
  ['a foreign arbitrary', fc.record({ a: fc.integer(), b: fc.date() })],
]

describe.each(descriptors)('%s', (_, descriptor) => {
  const shape = shapeOf(descriptor)
  const recipes = Array.from({ length: 40 }, (_, seed) => shape.draw(new Draw(seed)))
  const isValid = (recipe) => toCodec(descriptor).is(shape.build(recipe))

  test('a seed decides the value, which is valid', () => {
    for (const [seed, recipe] of recipes.entries()) {
      expect(shape.print(shape.draw(new Draw(seed)))).toBe(shape.print(recipe))
      expect(isValid(recipe)).toBe(true)
    }
  })

  test('it survives being stored', () => {
    for (const recipe of recipes)
      expect(shape.print(shape.load(JSON.parse(JSON.stringify(shape.save(recipe)))))).toBe(shape.print(recipe))
  })

  test('its source text makes a valid value', () => {
    // oxlint-disable-next-line typescript/no-implied-eval
    for (const recipe of recipes)
      expect(toCodec(descriptor).is(runInThisContext(`(${shape.print(recipe)})`))).toBe(true)
  })

  test('its shrinks are valid and smaller, and its mutations valid', () => {
    for (const [seed, recipe] of recipes.entries()) {
      const sites = sitesOf(shape, recipe)
      let count = 0
      for (const smaller of smallerRecipes(shape, recipe)) {
        expect(isValid(smaller) && compareWeights(weigh(sitesOf(shape, smaller)), weigh(sites)) < 0).toBe(true)
        if (++count === 20) break
      }
      const mutants = sites
        .slice(0, 20)
        .map((site) => applyEdits([[site, site.shape.mutate(site.recipe, new Draw(seed))]]))
      expect(mutants.filter((each) => each !== MISFIT && !isValid(each))).toEqual([])
    }
  })
})
