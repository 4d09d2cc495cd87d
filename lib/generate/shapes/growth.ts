import { Draw } from './draw.js'
import { drawIfPossible, ListShape } from './list.js'
import { MISFIT, type Recipe, type Shape } from './shape.js'
import { applyEdits, type Site, sitesOf } from './tree.js'
import type { Narrow } from './variety.js'

// Luck meets a test of every item only with very short lists. Longer ones are made from the items of those.

type Items = readonly Recipe[]

/** Gives a longer list that passes, or `MISFIT` if luck is to choose this time. */
export type Growth = (draw: Draw) => Recipe

/** Luck is enough if it gives this many lists of this length within the survey. */
const ENOUGH = { lists: 3, length: 8 }
const SURVEY = { lists: 24, tries: 200, parts: 6000 }
/** Lists up to this length are left to luck, which may still find other items. */
const LUCKY_LENGTH = 2
const ITEM_TRIES = 200
const LENGTHS = [4, 8, 16, 32]
const MAX_LENGTH = 1024

/** The list that a shape is, within its wrappers. */
function listIn(shape: Shape, recipe: Recipe): Site<ListShape, Items> | undefined {
  const site = sitesOf(shape, recipe).find((each) => each.shape instanceof ListShape && each.recipe === recipe)
  const list = site?.shape as ListShape | undefined
  return list?.rest && list.head.length + list.tail.length === 0 ? (site as Site<ListShape, Items>) : undefined
}

/** The lists that luck gives. Undefined if enough of them are long. */
function shortLists({ attempt, witnesses }: Narrow): Items[] | undefined {
  const lists = [...witnesses] as Items[]
  const isEnough = (): boolean => lists.filter(({ length }) => length >= ENOUGH.length).length >= ENOUGH.lists
  let refusals = 0
  for (let seed = 0, spent = 0; seed < SURVEY.tries && spent < SURVEY.parts; seed++) {
    if (lists.length >= SURVEY.lists || isEnough()) break
    const draw = new Draw(seed, 2)
    const { partsLeft } = draw
    const recipe = attempt(draw, seed)
    if (recipe === MISFIT) refusals++
    else lists.push(recipe as Items)
    spent += partsLeft - draw.partsLeft + draw.wasted
  }
  // A test that refuses nothing is no reason for short lists.
  return isEnough() || refusals === 0 ? undefined : lists
}

/** Undefined if luck is enough, or nothing longer passes. The seeds are fixed, so the outcome depends on the type alone. */
export function growthOf(narrow: Narrow): Growth | undefined {
  const { inner, allows, witnesses, numbers } = narrow
  const site = listIn(inner, witnesses[0])
  const lists = site && shortLists(narrow)
  const seen = lists?.flat() ?? []
  if (!site || !lists || seen.length === 0) return undefined
  const passing = (items: Items): Recipe => {
    const recipe = applyEdits([[site, items]])
    return recipe !== MISFIT && allows(recipe) ? recipe : MISFIT
  }
  const listOf = (length: number, draw: Draw): Recipe => passing(Array.from({ length }, () => draw.pick(seen)))
  const lucky = lists.reduce((a, b) => (b.length > a.length ? b : a))
  const draw = new Draw(0, 3)
  const longest = [...LENGTHS, ...numbers.flatMap((bound) => [bound - 1, bound])]
    .filter((length) => Number.isInteger(length) && length > lucky.length && length <= MAX_LENGTH)
    .toSorted((a, b) => b - a)
    .find((length) => [1, 2, 3].some(() => listOf(length, draw) !== MISFIT))
  if (longest === undefined) return undefined
  for (let seed = 0; seed < ITEM_TRIES; seed++) {
    const item = drawIfPossible(site.shape.rest!, new Draw(seed, 4))
    if (item !== MISFIT && passing(lucky.with(-1, item)) !== MISFIT) seen.push(item)
  }
  return (each) => {
    if (each.realism > 0 || each.depth > 0 || !each.hasRoom(site.shape.rest!.height)) return MISFIT
    const length = each.length(site.shape.min, longest)
    if (length <= LUCKY_LENGTH) return MISFIT
    each.partsLeft -= length
    return listOf(length, each)
  }
}
