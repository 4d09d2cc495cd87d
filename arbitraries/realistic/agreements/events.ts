import { memoized } from '../../../lib/generate/shapes/maps.js'
import type { Layout, Slot } from '../layout.js'
import type { Topic } from '../topic.js'
import { wordsOf } from '../words.js'
import { type Agreement, isPresent, keysOf, type Rule } from './agreement.js'

/** The stages of a record's life, in order. Each has the words for it in a status and in a field's name. */
const STAGES = [
  'draft|new|pending|open|queued|todo|to do|backlog|created|scheduled|invited|unpaid|waiting|requested|placed',
  'submitted|sent|confirmed|assigned|reviewed',
  'accepted|approved|published|active|activated|started|running|processing|in progress|paid',
  'shipped|dispatched',
  'delivered|completed?|done|resolved|finished|fulfilled|succeeded|success|merged|processed|ended|resolution',
  'closed',
].map((words) => new RegExp(`^(${words})$`))

/** The ways out of it, and the share of records that take one where no status says so. */
const EXITS: readonly (readonly [RegExp, number])[] = [
  [/^(deleted?|deletion|removed|discarded|trashed)$/, 0.07],
  [/^archived?$/, 0.08],
  [/^(cancel|cancell?ed|cancell?ation|void|voided)$/, 0.1],
  [/^(failed|failure|error|errored)$/, 0.1],
  [/^(rejected|rejection|declined|denied)$/, 0.1],
  [/^refund(ed)?$/, 0.08],
  [/^expired$/, 0.1],
  [/^revoked$/, 0.08],
  [/^(ban|banned|blocked|suspended|suspension|locked|disabled|deactivated|inactive|terminated|termination)$/, 0.06],
]
const [[DELETED]] = EXITS

export const stageOf = memoized((word: string): number => STAGES.findIndex((stage) => stage.test(word)))
export const exitOf = memoized((word: string): number => EXITS.findIndex(([exit]) => exit.test(word)))
const isSameEvent = (a: string, b: string): boolean => a === b || (exitOf(a) >= 0 && exitOf(a) === exitOf(b))

const EVENT_FIELD =
  /^(?:(is|has|was|date|last|request|order|payment|account|invite|invitation) )?((?:e ?mail |phone )?\w+)(?: (at|on|date|time|by|by id|by user id|reason|message|code|notes?|until|expires))?$/

interface EventField extends Slot {
  readonly event: string
  /** It says whether the event happened. The others say when, why or by whom. */
  readonly mayBeFlag: boolean
}

const isEvent = (word: string): boolean =>
  !/^(created|updated|modified|due|scheduled|new|open|draft|active)$/.test(word) &&
  (stageOf(word) > 0 || exitOf(word) >= 0 || /[a-z]{3}ed$|^read$|^seen$/.test(word))

export function eventFields({ slots }: Layout): EventField[] {
  return slots.flatMap((slot) => {
    const [, prefix, event = '', detail] = EVENT_FIELD.exec(slot.words) ?? []
    const isOwnEvent = prefix !== 'last' || exitOf(event) >= 0
    return isEvent(event) && isOwnEvent ? { ...slot, event, mayBeFlag: !detail && prefix !== 'date' } : []
  })
}

const statusWords = memoized(wordsOf)

/** Whether an event has happened, as far as a status tells. */
function byStatus(event: string, status: unknown): boolean | undefined {
  if (typeof status !== 'string') return undefined
  const word = statusWords(status)
  if (isSameEvent(event, word)) return true
  if (exitOf(event) >= 0) return DELETED.test(event) ? undefined : false
  if (stageOf(event) < 0) return undefined
  const isUnfinished = exitOf(word) >= 0 || stageOf(word) < 0
  if (isUnfinished) return stageOf(event) > 2 || exitOf(word) >= 0 ? false : undefined
  return stageOf(event) <= stageOf(word)
}

function hasHappened(event: string, topic: Topic, status: Slot | undefined): boolean {
  const name = exitOf(event) >= 0 ? `exit ${exitOf(event)}` : event
  const known = topic.told<boolean>(`happened ${name}`) ?? byStatus(event, status && topic.values.get(status.key))
  if (known !== undefined) return known
  if (exitOf(event) >= 0) return topic.decided(name, 0, (random) => random.chance(EXITS[exitOf(event)][1]))
  // Without a status, the record has still come to one stage, and passed those before it.
  if (stageOf(event) >= 0)
    return stageOf(event) <= topic.decided('stage', 0, (random) => 1 + random.below(STAGES.length))
  return topic.decided(name, 0, (random) => random.chance(0.7))
}

const spellingsOf = (word: string): string[] =>
  [word, word.replace('led', 'ed'), word.replace(/(?<!l)led/, 'lled')].flatMap((each) => [
    each,
    each.toUpperCase(),
    each[0].toUpperCase() + each.slice(1),
  ])

const UNDER_WAY = ['active', 'open', 'pending', 'draft', 'new'].flatMap(spellingsOf)

/** A status follows a time that an override has set or cleared, and is seldom `deleted`. */
function statusAgreement({ key }: Slot, fields: readonly EventField[]): Agreement {
  const latestFirst = fields.toSorted((a, b) => stageOf(b.event) - stageOf(a.event))
  return {
    key,
    instead: (own, { topic, draw }) => {
      const given = latestFirst.filter((field) => topic.values.has(field.key))
      const at = given.find((field) => byStatus(field.event, own) === !topic.values.get(field.key))
      if (at && topic.values.get(at.key)) {
        const later = stageOf(at.event) < 0 ? [] : STAGES.slice(stageOf(at.event))
        return [at.event, ...later.flatMap(({ source }) => source.match(/[a-z ]+/g)!)].flatMap(spellingsOf)
      }
      const isDeleted = typeof own === 'string' && DELETED.test(statusWords(own)) && draw.chance(0.8)
      return at || isDeleted ? UNDER_WAY : undefined
    },
  }
}

/** `resolvedAt`, `resolvedBy`, `isResolved` and the status tell one story. */
export const events: Rule = (layout) => {
  const fields = eventFields(layout)
  const status = layout.find(/^(status|state)$/) ?? layout.find(/ status$/)
  const each = fields.map(({ key, event, mayBeFlag }): Agreement => ({
    key,
    after: keysOf([status]),
    isSet: ({ topic }) => hasHappened(event, topic, status),
    instead: (own, { topic }) =>
      mayBeFlag && typeof own === 'boolean' ? [hasHappened(event, topic, status)] : undefined,
    hear: (value, topic) => {
      const name = exitOf(event) >= 0 ? `exit ${exitOf(event)}` : event
      if (typeof value !== 'number' && typeof value !== 'object') topic.tell(`happened ${name}`, Boolean(value))
      else topic.tell(`happened ${name}`, isPresent(value))
    },
  }))
  return [...(status ? [statusAgreement(status, fields)] : []), ...each]
}

const USUALLY = /^(is )?(active|enabled|visible|available|valid|in stock)$/
const SELDOM = /^(is )?(admin|super ?user|super admin|staff|hidden|spam|bot|featured|pinned|test|system)$/

/** A record that was cancelled or deleted is not active. */
export const flags: Rule = (layout) => {
  const status = layout.find(/^status$/)
  const exits = eventFields(layout).filter(({ event }) => exitOf(event) >= 0)
  const hasEnded = ({ values }: Topic): boolean =>
    exits.some(({ key }) => values.get(key)) || exitOf(statusWords(String(status && values.get(status.key)))) >= 0
  return [...layout.filter(USUALLY), ...layout.filter(SELDOM)].map(({ key, words }) => {
    const isUsual = USUALLY.test(words)
    const instead: Agreement['instead'] = (own, { draw, topic }) => {
      if (typeof own !== 'boolean') return undefined
      return [isUsual ? !hasEnded(topic) && (status !== undefined || draw.chance(0.95)) : draw.chance(0.1)]
    }
    return { key, after: keysOf([status, ...exits]), instead }
  })
}
