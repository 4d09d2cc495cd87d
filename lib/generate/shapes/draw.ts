import { Random } from './random.js'

export interface DrawSettings {
  /** The usual upper length of lists and text. */
  readonly size: number
  /** How many times a recursive type may nest in itself. */
  readonly maxDepth: number
  /** Which optional fields are present. The default is some. */
  readonly optional?: Presence
  /** Parts are drawn as a person would write them. */
  readonly isRealistic?: boolean
}

export type Presence = 'some' | 'always' | 'never'

/** Values that the code under test is known to look for. */
export interface Hints {
  readonly numbers: readonly number[]
  readonly texts: readonly string[]
  /** Proposes text that is looked for. With it, text and numbers follow the hints far more often. */
  readonly write?: (draw: Draw, min: number, max: number) => string
  readonly patterns?: readonly RegExp[]
  /** The kinds of well-formed text that it hands on, such as `json`. */
  readonly flavours?: readonly string[]
}

export interface Claims {
  /** The position of the value in its sample, if it is part of one. */
  readonly row: number | undefined
  readonly acrossRows: Map<string, unknown>
  readonly inLists: Map<string, unknown>
}

export const DEFAULT_SETTINGS: DrawSettings = { size: 10, maxDepth: 6 }

/** The parts that a value of the default size may have. */
export const USUAL_PARTS = 300
const RESERVE = 3_000_000

/** The longest text. */
export const MAX_LENGTH = 1_000_000
/** A bound up to this far away is drawn as often as a near one, and a further one down to a share of that. */
const FAR = 10_000
const LEAST_FAR_SHARE = 0.2

/** By a roll below 100: how far a length may reach, in thirds of the size. */
const THIRDS = Uint8Array.from({ length: 100 }, (_, roll) => (roll < 18 ? 9 : roll < 50 ? 1 : 3))

/** What the fuzzer asks of a value. */
interface Fuzzing {
  /** The value is for the fuzzer, which wants hostile keys and well-formed text more often than a test does. */
  isOn: boolean
  /** Keeps numbers small, for code whose running time grows with them. */
  smallNumbers: boolean
  /** Numbers and texts come from a few plain ones, so that the calls of a sequence meet each other's keys. */
  fewValues: boolean
}

/** Where the part that is being drawn lies among others. */
interface Position {
  /** Of the value in its sample, or of the item in its list. */
  index: number
  /** Numbers the list whose items are being drawn. */
  list: number
  lists: number
  /** What is taken at each unique path. Those of lists last for one value, and the others for a whole sample. */
  claims: Claims | undefined
  /** How often a unique path has turned down what was drawn for it. */
  repeats: number
  /** For the outermost object: how often the caller has turned down each field. Only those fields then come out anew. */
  refusals: ReadonlyMap<string, number> | undefined
  /** It is part of a sample's or a factory's value, and not of a trial draw or a property's. */
  isInSample: boolean
  /** What the fields of one realistic record share, so that they can agree. */
  topic: object | undefined
}

/** The state of drawing one value: its style, the room that is left, and what was drawn so far. */
export class Draw extends Random {
  readonly isDraw = true
  readonly numbers: number[] = []
  readonly texts: string[] = []
  readonly fuzzing: Fuzzing = { isOn: false, smallNumbers: false, fewValues: false }
  readonly position: Position = {
    index: 0,
    list: 0,
    lists: 0,
    claims: undefined,
    repeats: 0,
    refusals: undefined,
    isInSample: false,
    topic: undefined,
  }
  hints: Hints | undefined
  /** What generated functions return is as small as can be, since it is built anew for each of their calls. */
  smallResults = false
  optional: Presence
  /** The chance that a part is drawn as a person would write it. A filter that has no luck lowers it. */
  realism = 0
  /** The attempts that filters have made, and how many of them lay inside another that was turned down. */
  attempts = 0
  wasted = 0
  depth = 0
  depthLimit: number
  /** Parts left to draw. At zero, every shape takes its smallest form, so wide types end too. */
  partsLeft: number
  /** Further parts, for the items of lists that were asked to be long. */
  reserve = RESERVE

  constructor(
    seed: number,
    stream = 0,
    readonly settings: DrawSettings = DEFAULT_SETTINGS,
  ) {
    super()
    this.reseed(seed, stream)
    this.optional = settings.optional ?? 'some'
    if (settings.isRealistic) this.realism = 1
    this.depthLimit = Math.min(settings.maxDepth, 1 + this.below(settings.maxDepth + 1))
    this.partsLeft = 60 + settings.size * 24
  }

  isRealistic(): boolean {
    return this.realism > 0 && (this.realism === 1 || this.chance(this.realism))
  }

  /** Whether to go to a bound that lies far beyond the usual size. The further it is, the more that costs. */
  private goesFar(distance: number, limit: number): boolean {
    if (distance > limit || this.fuzzing.smallNumbers || this.partsLeft <= 0 || this.realism > 0) return false
    return distance <= FAR || this.chance(Math.max(LEAST_FAR_SHARE, FAR / distance))
  }

  /** A length within bounds: mostly short, now and then at a bound or three times the size. `limit` is the longest that can be made. */
  length(min: number, max: number, size = this.settings.size, limit = MAX_LENGTH): number {
    if (min === max) return min
    const roll = this.below(100)
    if (roll < 13) {
      if (roll < 8) return min
      const isReached = max - min <= size * 25 || this.goesFar(max - min, limit)
      if (isReached) return roll < 12 ? max : min + this.below(max - min + 1)
    }
    const reach = ((size * THIRDS[roll] + 2) / 3) | 0
    return min + this.below((max - min < reach ? (max - min) | 0 : reach) + 1)
  }

  /** Whether a part that needs `height` more levels of recursion still has room. */
  hasRoom(height: number): boolean {
    return this.partsLeft > 0 && (height === 0 || this.depth + height <= this.depthLimit)
  }

  clone(): Draw {
    return Object.assign(new Draw(0, 0, this.settings), this, { position: { ...this.position } })
  }
}
