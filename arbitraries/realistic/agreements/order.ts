import type { Layout, Slot } from '../layout.js'
import { DAY, IS_MOMENT } from '../quantities.js'
import type { Agreement, Rule, Situation } from './agreement.js'
import { eventFields, exitOf, stageOf } from './events.js'
import { type Measure, measureOf, sizeOf } from './measures.js'

/** Words that put fields in order, where the rest of their names is the same. */
const CHAINS = [
  'created|creation|create|inserted updated|update|modified|edited',
  'start|starts|started|begin|begins|from|since|first end|ends|ended|finish|finished|stop|to|until|last',
  'min|minimum|low|lower|lowest avg|average|mean max|maximum|high|upper|highest',
  'checkin checkout',
  'departure|departs arrival|arrives',
  'issued|issue|created|ordered|order|invoice due|expires|expiry|expiration',
  'hired|hire|joined terminated|termination|left',
  'purchase|purchased|acquired|acquisition disposal|disposed|sold',
  'cost price',
  'used|booked|sold capacity|limit',
].map((chain) => chain.split(' ').map((stage) => new RegExp(`\\b(${stage})\\b`)))

const MINUTE = 60_000
const CREATED = /^(date )?(created|creation|create|inserted)( (at|on|date|time))?$/
const UPDATED = /^(date |last )?(updated|update|modified)( (at|on|date|time))?$/
const END = /\b(end|ends|ended|finish|finished|stop|check ?out|arrival|arrives)\b/

type Pair = readonly [earlier: Slot, later: Slot]

function chained({ slots }: Layout): Pair[] {
  return CHAINS.flatMap((chain) => {
    const staged = slots.flatMap((slot) => {
      const words = slot.words.replace(/check (in|out)/, 'check$1')
      const stage = chain.findIndex((pattern) => pattern.test(words))
      return stage < 0
        ? []
        : {
            slot,
            stage,
            rest: words.replace(chain[stage], '').replace(/\b(at|on|last|date|list|standard|unit|sale)\b| /g, ''),
          }
    })
    return staged.flatMap((a) =>
      staged.filter((b) => a.stage < b.stage && a.rest === b.rest).map((b): Pair => [a.slot, b.slot]),
    )
  })
}

/** A record is made, goes through its stages, and is updated by the last of them. */
function lived(layout: Layout): { pairs: Pair[]; steps: readonly Slot[] } {
  const [created, updated] = [layout.find(CREATED), layout.find(UPDATED)]
  const rankOf = (event: string): number => (exitOf(event) >= 0 ? 100 - exitOf(event) : stageOf(event))
  const steps = eventFields(layout).filter(({ words, event }) => IS_MOMENT.test(words) && rankOf(event) > 0)
  const others = layout
    .filter(/^last \w+( at)?$|[a-z]{3}ed (at|on)$/)
    .filter((slot) => !/found|hire|join|schedul/.test(slot.words))
  const pairs = [
    ...steps.flatMap((a) => steps.filter((b) => rankOf(a.event) < rankOf(b.event)).map((b): Pair => [a, b])),
    ...[...steps, ...others].flatMap((slot): Pair[] => (created && slot.key !== created.key ? [[created, slot]] : [])),
    ...steps.flatMap((step): Pair[] => (updated ? [[step, updated]] : [])),
  ]
  return { pairs, steps }
}

interface Bounds {
  readonly low: number
  readonly high: number
}

/** How long after the one before a moment lies: a meeting ends on the same day, and a stay some days later. */
function gapOf({ words }: Slot, { tick = 1 }: Measure, { draw }: Situation): number {
  const isShort = tick < DAY && END.test(words) && !/date|check|period|trial|cycle/.test(words)
  if (isShort) return 30 * MINUTE * (1 + draw.below(4))
  return /\b(due|period|expir)/.test(words)
    ? 30 * DAY
    : tick < DAY
      ? (60 + draw.below(4 * 1440)) * MINUTE
      : (1 + draw.below(10)) * DAY
}

/** The sizes to try, best first. `isClose` asks for one soon after the lower bound, even if its own is in order. */
function movedInto({ low, high }: Bounds, slot: Slot, own: Measure, isClose: boolean, situation: Situation): number[] {
  const { size, tick } = own
  if (size > low && size < high && !(isClose && tick && low > -Infinity)) return []
  const gap = tick ? gapOf(slot, own, situation) : Math.max(1, Math.round(Math.abs(size) / 2))
  if (low === -Infinity) return [high - gap, high - (tick ?? 1), high]
  const isPast = /ed\b|^last /.test(slot.words) && tick !== undefined && low <= situation.world.now
  const ceiling = Math.min(high, isPast ? situation.world.now : Infinity)
  const least = tick ? Math.ceil(low / tick) * tick : low
  return [least + gap, least + (tick ?? 1), least].filter((each, index) => each <= ceiling || index === 2)
}

/** `createdAt` is not after `updatedAt`, nor `min` above `max`. */
export const order: Rule = (layout) => {
  const { pairs: life, steps } = lived(layout)
  const pairs = [...chained(layout), ...life]
  const isMoment = new Set(layout.filter(IS_MOMENT).map(({ key }) => key))
  return layout.slots.flatMap((slot): Agreement[] => {
    const { key, words } = slot
    const earlier = pairs.filter(([, later]) => later.key === key).map(([each]) => each.key)
    const later = pairs.filter(([each]) => each.key === key).map(([, each]) => each.key)
    if (earlier.length + later.length === 0) return []
    const isClose = END.test(words) || /\bdue\b/.test(words) || steps.some((step) => step.key === key)
    const lastSteps = UPDATED.test(words) ? steps.map((step) => step.key) : []
    const instead: Agreement['instead'] = (value, situation) => {
      const own = measureOf(value, isMoment.has(key))
      if (!own) return undefined
      const sizes = (keys: readonly string[]): number[] =>
        keys.flatMap((other) => sizeOf(situation.topic.values.get(other), isMoment.has(other)) ?? [])
      const bounds = { low: Math.max(...sizes(earlier)), high: Math.min(...sizes(later)) }
      const moved = sizes(lastSteps).length > 0 ? [bounds.low] : movedInto(bounds, slot, own, isClose, situation)
      const isInOrder = own.size >= bounds.low && own.size <= bounds.high
      return moved.length === 0 ? undefined : [...moved.map(own.write), ...(isInOrder ? [value] : [])]
    }
    return [{ key, after: earlier, instead }]
  })
}
