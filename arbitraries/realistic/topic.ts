import type { Draw } from '../../lib/generate/shapes/draw.js'
import { Random, streamOf } from '../../lib/generate/shapes/random.js'
import { memoized } from '../../lib/generate/shapes/maps.js'
import type { Layout } from './layout.js'

const streamNamed = memoized(streamOf)

/** One record as it is being drawn: what its fields have in common, and the values of those that came first. */
export class Topic {
  readonly values = new Map<string, unknown>()
  /** A field's type has refused the value that would agree with the others. */
  isAtOdds = false
  private readonly seed: number
  /** What was told, by its name, and what was decided, by the stream of its name. */
  private readonly facts: Map<string | number, unknown>

  /** Without a seed of its own, it only says more about its holder. */
  constructor(
    readonly layout?: Layout,
    readonly holder?: Topic,
    seed?: number,
    /** Stands for the kind of record, so that two kinds get other ids from one seed. */
    readonly model = 0,
    /** Its place in its list. */
    readonly index = 0,
  ) {
    this.seed = seed ?? holder?.seed ?? 0
    this.facts = (seed === undefined ? holder?.facts : undefined) ?? new Map()
  }

  /** A random source that gives the same numbers to each field that asks by the same name. */
  random(name: string, repeats = 0): Random {
    const random = new Random()
    random.reseed(this.seed + repeats, streamNamed(name))
    return random
  }

  /** What a field has said, such as the first name. The first word stands. */
  tell(fact: string, value: unknown): void {
    if (!this.facts.has(fact)) this.facts.set(fact, value)
  }

  narrow(fact: string, value: unknown): void {
    this.facts.set(fact, value)
  }

  told<T = string>(fact: string): T | undefined {
    return this.facts.get(fact) as T | undefined
  }

  /** Decides something once for the record. A unique field whose value was taken gets another. */
  decided<T>(name: string, repeats: number, decide: (random: Random) => T): T {
    if (repeats > 0) return decide(this.random(name, repeats))
    const stream = streamNamed(name)
    if (!this.facts.has(stream)) this.facts.set(stream, decide(this.random(name)))
    return this.facts.get(stream) as T
  }
}

/** A value outside any record has a topic of its own. */
export const topicOf = (draw: Draw): Topic =>
  (draw.position.topic as Topic | undefined) ?? new Topic(undefined, undefined, draw.bits())
