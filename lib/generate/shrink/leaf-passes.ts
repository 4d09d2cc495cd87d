import { isNumber, halvings } from '../shapes/number.js'
import type { Edit } from '../shapes/tree.js'
import { after, PARTNERS, type Pass } from './pass.js'

export const simplifyOne: Pass = function* (site) {
  yield [[site, site.shape.simplest()]]
  for (const recipe of site.shape.simpler(site.recipe)) yield [[site, recipe]]
}

export const lowerEqualValues: Pass = function* (site, sites) {
  if (site.shape.kind !== 'number' && site.shape.kind !== 'text') return
  const equal = sites.filter((other) => other.shape.kind === site.shape.kind && other.recipe === site.recipe)
  const position = equal.indexOf(site)
  const groups = position === 0 && equal.length > 2 ? [equal] : []
  if (position >= 0) groups.push(...equal.slice(position + 1, position + 4).map((other) => [site, other]))
  for (const group of groups) {
    for (const recipe of site.shape.simpler(site.recipe)) yield group.map((member): Edit => [member, recipe])
  }
}

/** Lowers one number while a later one keeps their difference, or their sum. */
export const lowerPairs: Pass = function* (site, sites) {
  if (!isNumber(site) || !Number.isFinite(site.recipe)) return
  const distance = site.recipe - (site.shape.simplest() as number)
  if (distance === 0) return
  for (const other of after(site, sites).filter(isNumber).slice(0, PARTNERS)) {
    const { min, max } = other.shape
    const gaps = [distance, distance - Math.sign(distance), max - other.recipe, min - other.recipe]
    for (const gap of [...gaps, ...halvings(distance)]) {
      const sum = other.recipe + gap
      // In a fixed width, a sum that overflows is the same sum.
      const wrapped = sum > max ? sum - (max - min + 1) : sum < min ? sum + (max - min + 1) : sum
      for (const partner of [other.recipe - gap, wrapped]) {
        yield [
          [site, site.recipe - gap],
          [other, partner],
        ]
      }
    }
  }
}

/** Lowers one number while a later one takes a small value, which may be a larger one than it has. */
export const tradeNumbers: Pass = function* (site, sites) {
  if (!isNumber(site) || site.recipe === site.shape.simplest()) return
  for (const other of after(site, sites).filter(isNumber).slice(0, 3)) {
    for (const value of [0, 1, -1, site.recipe - Math.sign(site.recipe)]) {
      for (const partner of [0, 1, -1, 2, value - 1, value + 1]) {
        yield [
          [site, value],
          [other, partner],
        ]
      }
    }
  }
}
