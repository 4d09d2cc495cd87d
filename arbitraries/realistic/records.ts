import type { Member } from '../../lib/generate/descriptors/containers.js'
import type { Naming } from '../../lib/generate/registry/naming.js'
import type { Draw } from '../../lib/generate/shapes/draw.js'
import { MISFIT, type Recipe, type Shape } from '../../lib/generate/shapes/shape.js'
import { loadEntries, saveEntries } from '../../lib/generate/shapes/stored.js'
import { drawnBy } from '../../lib/generate/shapes/wrapper.js'
import { wordsOf } from './words.js'

/** Words that put fields in order, where the rest of their names is the same. */
const STAGES = [
  'created|creation|create|inserted|opened published|started updated|update|modified|edited completed|closed|finished|deleted|archived',
  'start|starts|started|begin|begins|from|since|first end|ends|ended|finish|finished|stop|to|until|last',
  'min|minimum|low|lower|lowest avg|average|mean max|maximum|high|upper|highest',
  'checkin checkout',
  'subtotal total',
  'departure|departs arrival|arrives',
  'issued|created|ordered paid|shipped delivered',
  'issued|issue|created due|expires|expiry',
].map((chain) => chain.split(' ').map((stage) => new RegExp(`\\b(${stage})\\b`)))

const MAX_ORDERED = 200
const REDRAWS = 20

type Pair = readonly [earlier: string, later: string]

function pairsAmong(members: readonly Member[]): Pair[] {
  const names = members
    .slice(0, MAX_ORDERED)
    .map(({ key }) => ({ key, words: wordsOf(key).replace(/check (in|out)/, 'check$1') }))
  return STAGES.flatMap((chain) => {
    const staged = names.flatMap(({ key, words }) => {
      const stage = chain.findIndex((pattern) => pattern.test(words))
      return stage < 0 ? [] : [{ key, stage, rest: words.replace(chain[stage], '').replace(/\b(at|on|last)\b| /g, '') }]
    })
    return staged.flatMap((a) =>
      staged.filter((b) => a.stage < b.stage && a.rest === b.rest).map((b): Pair => [a.key, b.key]),
    )
  })
}

/** Only quantities have an order: `firstName` and `lastName` have none. */
function sizeOf(value: unknown): number {
  if (typeof value !== 'string')
    return value instanceof Date || /number|bigint/.test(typeof value) ? Number(value) : NaN
  if (/^\d{4}-\d\d/.test(value)) return Date.parse(value)
  return /^[\d:.]+Z?$/.test(value) ? Number(value.replace(/[:Z]/g, '')) : NaN
}

function swapped(shape: Shape, recipe: Recipe, [earlier, later]: Pair): Recipe {
  const entries = loadEntries(shape.save(recipe)) ?? []
  const stored = new Map(entries)
  const other = (key: string): string => (key === earlier ? later : key === later ? earlier : key)
  return shape.load(saveEntries(entries.map(([key]) => [key, stored.get(other(key)) ?? null])))
}

function drawInOrder(shape: Shape, pairs: readonly Pair[], draw: Draw): Recipe {
  let recipe = shape.draw(draw)
  for (let attempt = 0; attempt < REDRAWS && pairs.length > 0; attempt++) {
    const value = shape.build(recipe) as Record<string, unknown>
    const misordered = pairs.find(([earlier, later]) => sizeOf(value[earlier]) > sizeOf(value[later]))
    if (!misordered) break
    recipe = swapped(shape, recipe, misordered)
    if (recipe === MISFIT) recipe = shape.draw(draw)
  }
  return recipe
}

/** These say more about their holder, so `contact.email` fits the holder's name. */
const DETAILS =
  /^(name|contact|profile|account|details|info|personal|login|credentials|meta|social|email)( (info|details|data))?$/

/** An object whose fields hang together. */
export function coherent(shape: Shape, members: readonly Member[], { field, isItem }: Naming): Shape {
  const pairs = pairsAmong(members)
  const hasOwnTopic = isItem || !DETAILS.test(wordsOf(field))
  return drawnBy(shape, (draw) => {
    if (draw.realism === 0) return shape.draw(draw)
    const { topic } = draw.position
    if (hasOwnTopic || topic === 0) draw.position.topic = 1 + draw.bits()
    try {
      return drawInOrder(shape, pairs, draw)
    } finally {
      draw.position.topic = topic
    }
  })
}
