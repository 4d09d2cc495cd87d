import { once } from '../../lib/generate/descriptors/codec.js'
import type { StructCodec } from '../../lib/generate/descriptors/containers.js'
import type { ShapeRequest } from '../../lib/generate/registry/entry.js'
import { Distinct } from '../../lib/generate/shapes/distinct.js'
import type { Draw } from '../../lib/generate/shapes/draw.js'
import { tryOr } from '../../lib/generate/shapes/errors.js'
import type { Field } from '../../lib/generate/shapes/fields.js'
import { Foreign } from '../../lib/generate/shapes/foreign.js'
import { groupBy, reachable } from '../../lib/generate/shapes/maps.js'
import { streamOf } from '../../lib/generate/shapes/random.js'
import { MISFIT, type Recipe, type Shape } from '../../lib/generate/shapes/shape.js'
import { recipeOf } from '../../lib/generate/shapes/suggested.js'
import { drawnBy, Pinned } from '../../lib/generate/shapes/wrapper.js'
import { struct } from '../structs.js'
import { type Agreement, isPresent, type Situation } from './agreements/agreement.js'
import { RULES } from './agreements/index.js'
import { Layout } from './layout.js'
import { Topic } from './topic.js'
import { wordsOf } from './words.js'
import type { World } from './world.js'

/** How often a field that must have a value is drawn again, and a record whose types refuse what would agree. */
const REDRAWS = { field: 12, record: 4 }

/** These say more about their holder, so `contact.email` fits the holder's name. */
const DETAILS =
  /^(name|contact|profile|account|details|info|personal|login|credentials|meta|social|email|address|location|geo|coordinates)( (info|details|data))?$/

/** We can't tell which values a user's own arbitrary has, so we leave them alone. */
const isUsers = (shape: Shape): boolean =>
  [...reachable([shape], (each) => (each.segmentTo(each) === '' ? each.shapes() : []))].some(
    (each) => each instanceof Foreign,
  )

const isEmpty = (value: unknown): boolean => !isPresent(value) || (Array.isArray(value) && value.length === 0)

function isSetBy(agreements: readonly Agreement[], situation: Situation): boolean | undefined {
  let verdict: boolean | undefined
  for (const { isSet } of agreements) verdict = isSet?.(situation) ?? verdict
  return verdict
}

/** Draws a field so that it follows those before it. */
function following(shape: Shape, agreements: readonly Agreement[], situation: Situation): Recipe {
  const { draw, topic } = situation
  const isSet = isSetBy(agreements, situation)
  let recipe = shape.draw(draw)
  let value = shape.build(recipe)
  for (let left = REDRAWS.field; isSet && isEmpty(value) && left > 0; left--)
    value = shape.build((recipe = shape.draw(draw)))
  const nothing = isSet === false && typeof value !== 'boolean' ? shape.load(null) : MISFIT
  if (nothing !== MISFIT) return nothing
  for (const { instead } of isPresent(value) ? agreements : []) {
    const wanted = instead?.(value, situation) ?? []
    let found: Recipe = MISFIT
    for (let at = 0; at < wanted.length && found === MISFIT; at++)
      found = tryOr(() => recipeOf(shape, wanted[at]), MISFIT)
    if (found !== MISFIT) value = shape.build((recipe = found))
    else if (wanted.length > 0) topic.isAtOdds = true
  }
  return recipe
}

function agreeing(world: World, field: Field, agreements: readonly Agreement[], turn: number): Field {
  const { key, shape } = field
  const situationOf = (draw: Draw): Situation => ({ world, draw, topic: draw.position.topic as Topic })
  const follows = (inner: Shape): Shape => {
    const isFree = once(() => !isUsers(inner))
    return drawnBy(inner, (draw) =>
      draw.isRealistic() && isFree() ? following(inner, agreements, situationOf(draw)) : inner.draw(draw),
    )
  }
  // A value that agrees must still be unique.
  const own = shape.pinned ? shape : shape instanceof Distinct ? shape.around(follows(shape.inner)) : follows(shape)
  const heard = drawnBy(own, (draw) => {
    const recipe = own.draw(draw)
    const topic = draw.position.topic as Topic | undefined
    if (draw.realism === 0 || !topic) return recipe
    const value = own.build(recipe)
    topic.values.set(key, value)
    for (const { hear } of agreements) hear?.(value, topic)
    return recipe
  })
  const isWanted = (draw: Draw): boolean | undefined =>
    draw.realism > 0 ? isSetBy(agreements, situationOf(draw)) : undefined
  return { ...field, turn, isWanted, shape: shape.pinned ? new Pinned(heard) : heard }
}

/** Gives a turn to each field that follows another or is followed: overridden ones first. */
function arranged(world: World, layout: Layout, fields: readonly Field[]): Field[] {
  const byKey = groupBy(
    RULES.flatMap((rule) => rule(layout)),
    ({ key }) => key,
  )
  const [seen, turns] = [new Set<string>(), new Map<string, number>()]
  const visit = (key: string): void => {
    if (seen.size === seen.add(key).size) return
    for (const { after = [] } of byKey.get(key) ?? []) after.forEach(visit)
    turns.set(key, turns.size)
  }
  for (const key of byKey.keys()) visit(key)
  const isLeaf = (key: string): boolean =>
    layout.slots.some((slot) => slot.key === key && !slot.isList && !slot.isRecord)
  return fields.map((field) => {
    const turn = turns.get(field.key)
    if (turn === undefined) return field
    const isFirst = field.shape.pinned && isLeaf(field.key)
    return agreeing(world, field, byKey.get(field.key) ?? [], isFirst ? turn - turns.size : turn)
  })
}

/** An object whose fields hang together. */
export function coherent(world: World, request: ShapeRequest<StructCodec>): Shape {
  const { codec, naming } = request
  const layout = new Layout(codec, naming)
  const shape = struct(request, (fields) => arranged(world, layout, fields))
  const words = wordsOf(naming.field)
  const hasOwnTopic = naming.isItem ? !/^(e ?mail|phone)/.test(words) : !DETAILS.test(words)
  const model = streamOf(
    naming.types.at(-1) ?? codec.members.flatMap(({ key, optional }) => (optional ? [] : key)).join(),
  )
  return drawnBy(shape, (draw) => {
    if (draw.realism === 0) return shape.draw(draw)
    const { position, partsLeft } = draw
    const holder = position.topic as Topic | undefined
    try {
      for (let left = REDRAWS.record; ; left--) {
        const topic = new Topic(layout, holder, hasOwnTopic || !holder ? draw.bits() : undefined, model, position.index)
        position.topic = topic
        const recipe = shape.draw(Object.assign(draw, { partsLeft }))
        if (!topic.isAtOdds || left === 0 || holder?.holder) return recipe
      }
    } finally {
      position.topic = holder
    }
  })
}
