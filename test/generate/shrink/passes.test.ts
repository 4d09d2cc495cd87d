import { forAll } from 'arbitype/test'
import * as t from 'io-ts'
import { expect, test } from 'vitest'
import { shapeOf } from '../../../lib/generate/shape-of.js'
import { MISFIT } from '../../../lib/generate/shapes/shape.js'
import { applyEdits, sitesOf } from '../../../lib/generate/shapes/tree.js'
import * as leaf from '../../../lib/generate/shrink/leaf-passes.js'
import { compareWeights, weigh } from '../../../lib/generate/shrink/order.js'
import * as structure from '../../../lib/generate/shrink/structure-passes.js'

const OPTIONS = { seed: 1, save: false, runs: 30, size: 3 }
const PASSES = { ...leaf, ...structure }
const Tree = t.recursion('Tree', () => t.array(t.union([t.Int, Tree])))
const shape = shapeOf(Tree)

function proposals(pass, value) {
  const sites = sitesOf(shape, shape.load(value))
  const recipes = sites.flatMap((site) => Array.from(pass(site, sites), applyEdits))
  return recipes.filter((recipe) => recipe !== MISFIT).map((recipe) => shape.build(recipe))
}

test.each([
  ['simplifyOne', [9, 9], [9]],
  ['lowerEqualValues', [9, 9], [0, 0]],
  ['lowerPairs', [5, 7], [0, 12]],
  ['tradeNumbers', [5, 0], [0, 2]],
  ['replaceByDescendant', [1, [2, [3]]], [3]],
  ['deleteAndReindex', [0, 0, 2], [0, 1]],
  ['mergeNeighbours', [[1], [2]], [[1, 2]]],
  ['moveItems', [[1, 2], [3]], [[], [1, 2, 3]]],
  ['reorder', [3, 1, 2], [1, 2, 3]],
])('%s turns %j into %j', (name, from, to) => {
  expect(proposals(PASSES[name], from)).toContainEqual(to)
})

test.each(Object.keys(PASSES))('%s proposes only values of the type', (name) =>
  forAll([Tree], (tree) => proposals(PASSES[name], tree).every(Tree.is), OPTIONS),
)

test('the order is total, and nothing is smaller than the simplest value', () => {
  const compare = (a, b) =>
    Math.sign(compareWeights(...[a, b].map((value) => weigh(sitesOf(shape, shape.load(value))))))
  forAll(
    [Tree, Tree, Tree],
    (a, b, c) => {
      expect(compare(a, b) + compare(b, a)).toBe(0)
      expect(compare([], a)).toBe(a.length === 0 ? 0 : -1)
      return compare(a, b) > 0 || compare(b, c) > 0 || compare(a, c) <= 0
    },
    OPTIONS,
  )
})
