import type { Draw } from '../../lib/generate/shapes/draw.js'
import { MISFIT, type Recipe, type Shape } from '../../lib/generate/shapes/shape.js'
import { loadEntries, saveEntries } from '../../lib/generate/shapes/stored.js'
import { Transparent } from '../../lib/generate/shapes/wrapper.js'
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

function pairsAmong(keys: readonly string[]): Pair[] {
  const names = keys
    .slice(0, MAX_ORDERED)
    .map((key) => ({ key, words: wordsOf(key).replace(/check (in|out)/, 'check$1') }))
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
  return /^\d{4}-\d\d/.test(value)
    ? Date.parse(value)
    : /^[\d:.]+Z?$/.test(value)
      ? Number(value.replace(/[:Z]/g, ''))
      : NaN
}

/** An object whose fields hang together. */
class Coherent extends Transparent {
  constructor(
    inner: Shape,
    private readonly pairs: readonly Pair[],
    private readonly hasOwnTopic: boolean,
  ) {
    super(inner)
  }

  private misordered(recipe: Recipe): Pair | undefined {
    const value = this.inner.build(recipe) as Record<string, unknown>
    return this.pairs.find(([earlier, later]) => sizeOf(value[earlier]) > sizeOf(value[later]))
  }

  private swapped(recipe: Recipe, [earlier, later]: Pair): Recipe {
    const entries = loadEntries(this.inner.save(recipe)) ?? []
    const stored = new Map(entries)
    const other = (key: string): string => (key === earlier ? later : key === later ? earlier : key)
    return this.inner.load(saveEntries(entries.map(([key]) => [key, stored.get(other(key)) ?? null])))
  }

  private inOrder(draw: Draw): Recipe {
    let recipe = this.inner.draw(draw)
    for (let attempt = 0; attempt < REDRAWS && this.pairs.length > 0; attempt++) {
      const pair = this.misordered(recipe)
      if (!pair) break
      const swapped = this.swapped(recipe, pair)
      recipe = swapped === MISFIT ? this.inner.draw(draw) : swapped
    }
    return recipe
  }

  override draw(draw: Draw): Recipe {
    if (draw.realism === 0) return this.inner.draw(draw)
    const { topic } = draw
    if (this.hasOwnTopic || topic === 0) draw.topic = 1 + draw.bits()
    try {
      return this.inOrder(draw)
    } finally {
      draw.topic = topic
    }
  }
}

/** These say more about their holder, so `contact.email` fits the holder's name. */
const DETAILS =
  /^(name|contact|profile|account|details|info|personal|login|credentials|meta|social|email)( (info|details|data))?$/

export const coherent = (shape: Shape, keys: readonly string[], field: string, isItem: boolean): Shape =>
  new Coherent(shape, pairsAmong(keys), isItem || !DETAILS.test(wordsOf(field)))
