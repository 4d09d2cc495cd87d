import { isObject } from '../../../lib/generate/descriptors/codec.js'
import type { Layout, Slot } from '../layout.js'
import type { Topic } from '../topic.js'
import { subjectIn } from '../words.js'
import { type Agreement, keysOf, type Rule } from './agreement.js'

const REFERENCE = / (id|uuid)$/
const ID = /^(id|uuid)$/
/** A record and its parts have the same of these. */
const SHARED = /^(tenant|organi[sz]ation|org|workspace|account|company|team|project|store|shop) id$/

const stemOf = ({ words }: Slot): string => words.replace(REFERENCE, '')
const isCalled = ({ names }: Layout, stem: string): boolean => names.some((name) => ` ${name}`.endsWith(` ${stem}`))

/** The field of a child that points at the record that holds it. */
function backReference(child: Layout, holder: Layout): Slot | undefined {
  const candidates = child.filter(REFERENCE).filter((slot) => !child.slots.some(({ words }) => words === stemOf(slot)))
  const named = candidates.find((slot) => isCalled(holder, stemOf(slot)))
  if (named || !child.isItem) return named
  const free = candidates.filter(
    (slot) => stemOf(slot) === 'parent' || !holder.slots.some(({ key }) => key === slot.key),
  )
  const isLikeHolder = (slot: Slot): boolean =>
    holder.subject !== undefined && subjectIn(stemOf(slot)) === holder.subject
  // What a schema describes at its top has no name to go by.
  const mayBeHolder = (slot: Slot): boolean => holder.names.length === 0 && subjectIn(stemOf(slot)) !== child.subject
  return (
    free.find(isLikeHolder) ??
    free.find((slot) => /^(parent|owner)$/.test(stemOf(slot))) ??
    free.find((slot) => mayBeHolder(slot) && !/^(product|sku|variant|external)$/.test(stemOf(slot)))
  )
}

const idOf = ({ layout, values }: Topic): unknown => values.get(layout?.find(ID)?.key ?? '')
const spellingsOf = (id: unknown): unknown[] | undefined =>
  id === undefined || id === null ? undefined : [id, String(id as number)]

/** A child points at its parent, and `customerId` is the id of the `customer` beside it. */
export const references: Rule = (layout) => {
  const back = new WeakMap<Layout, Slot | undefined>()
  const pointsBack = (slot: Slot, { holder }: Topic): boolean => {
    if (!holder?.layout) return false
    if (!back.has(holder.layout)) back.set(holder.layout, backReference(layout, holder.layout))
    return back.get(holder.layout) === slot && idOf(holder) !== undefined
  }
  const pointing = [...new Set([...layout.filter(REFERENCE), ...layout.filter(SHARED)])].map((slot): Agreement => {
    const beside = layout.slots.find(({ words }) => words === stemOf(slot) && words !== slot.words)
    const isShared = SHARED.test(slot.words)
    return {
      key: slot.key,
      after: keysOf([beside]),
      isSet: ({ topic }) =>
        pointsBack(slot, topic) || isObject(beside && topic.values.get(beside.key)) ? true : undefined,
      instead: (_, { topic }) => {
        const other = beside && topic.values.get(beside.key)
        if (isObject(other)) return spellingsOf(other.id)
        if (pointsBack(slot, topic)) return spellingsOf(idOf(topic.holder!))
        return isShared ? spellingsOf(topic.holder?.values.get(slot.key)) : undefined
      },
    }
  })
  const named = layout.slots.flatMap((slot): Agreement[] => {
    const id = layout.slots.find((each) => REFERENCE.test(each.words) && stemOf(each) === slot.words)
    const instead: Agreement['instead'] = (own, { topic }) =>
      id && isObject(own) && topic.values.has(id.key) ? [{ ...own, id: topic.values.get(id.key) }] : undefined
    return id ? [{ key: slot.key, instead }] : []
  })
  const isHolder = layout.slots.some(({ isList, isRecord }) => isList || isRecord)
  const own = isHolder ? keysOf([layout.find(ID), ...layout.filter(SHARED)]).map((key) => ({ key })) : []
  return [...own, ...pointing, ...named]
}
