import type { Site } from '../shapes/tree.js'

/** A recipe's size, then the rank of each leaf in turn. */
type Weight = readonly number[]

export function weigh(sites: readonly Site[]): Weight {
  const ranks = [0]
  let size = 0
  for (const { shape, recipe } of sites) size += shape.weigh(recipe, ranks)
  ranks[0] = size
  return ranks
}

/** The one order of shrinking: shorter first, then 0, 1, -1, 2, -2 from left to right. */
export function compareWeights(a: Weight, b: Weight): number {
  for (let index = 0; index < Math.min(a.length, b.length); index++) {
    if (a[index] !== b[index]) return a[index] < b[index] ? -1 : 1
  }
  return a.length - b.length
}
