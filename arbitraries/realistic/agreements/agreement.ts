import type { Draw } from '../../../lib/generate/shapes/draw.js'
import type { Layout } from '../layout.js'
import type { Topic } from '../topic.js'
import type { World } from '../world.js'

export interface Situation {
  readonly world: World
  readonly draw: Draw
  readonly topic: Topic
}

/** How one field follows others. It never applies to a field that an override or a user's entry decides. */
export interface Agreement {
  readonly key: string
  /** The fields to draw before this one. An overridden field comes first anyway. */
  readonly after?: readonly string[]
  /** Whether it has a value, or is null or absent. Undefined leaves that to chance. */
  readonly isSet?: (situation: Situation) => boolean | undefined
  /** Values to have in place of its own, best first. Its type has the last word. */
  readonly instead?: (own: unknown, situation: Situation) => readonly unknown[] | undefined
  /** Hears its value, wherever that came from. */
  readonly hear?: (value: unknown, topic: Topic) => void
}

/** Finds the agreements of a kind of record, by the names of its fields. */
export type Rule = (layout: Layout) => Agreement[]

export const isPresent = (value: unknown): boolean => value !== null && value !== undefined

export const keysOf = (slots: readonly ({ readonly key: string } | undefined)[]): string[] =>
  slots.flatMap((slot) => slot?.key ?? [])
