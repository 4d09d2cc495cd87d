import type { ProbeTable } from './probes.js'

/** Thrown by instrumented code that has used up its turns. It is thrown again at each probe, so no `catch` holds it. */
export const OUT_OF_FUEL = Object.freeze({ reason: 'The call was cut off' })

/** After the fuel is gone, this many more turns show which loop is still running. */
const WATCHED_TURNS = 20_000
const MAX_TEXT = 256

type Ordered = number | string

function distanceOf(a: unknown, b: unknown): number {
  if (typeof a === 'number' && typeof b === 'number') return Math.abs(a - b)
  if (typeof a === 'bigint' && typeof b === 'bigint') return Math.abs(Number(a - b))
  if (typeof b !== 'string') return typeof a === 'string' || typeof b === 'number' ? Number.MAX_VALUE : NaN
  if (typeof a !== 'string') return Number.MAX_VALUE
  let same = 0
  while (same < a.length && same < MAX_TEXT && a[same] === b[same]) same++
  return 1 / (1 + same)
}

/** Records what one call does. Instrumented code calls the short-named methods, which keep its meaning exactly. */
export class Tracer {
  /** By probe: the turns of a branch, or how often a comparison's operands were equal. */
  readonly counts: Uint32Array
  /** By comparison: the closest miss since the last match, and its operands. */
  readonly distances: Float64Array
  readonly left: unknown[] = []
  readonly right: unknown[] = []
  /** The probes that the call has reached, in order. */
  readonly branches: number[] = []
  readonly comparisons: number[] = []
  readonly states: [id: number, value: unknown][] = []
  /** The statements that have run since the module began to load. No call resets them. */
  readonly statements: number[] = []
  private readonly hasRun: Uint8Array
  /** By probe: the number of the last call that ran it. */
  private readonly lastCalls: Uint32Array
  private call = 1
  fuel = Infinity
  /** Where the call was when it ran out of fuel. */
  stuckAt: string | undefined
  private watched: number[] | undefined
  private checked: unknown

  constructor(private readonly table: ProbeTable) {
    this.counts = new Uint32Array(table.size)
    this.distances = new Float64Array(table.size)
    this.hasRun = new Uint8Array(table.size)
    this.lastCalls = new Uint32Array(table.size)
  }

  reset(fuel: number): void {
    for (const id of this.branches) this.counts[id] = 0
    for (const id of this.comparisons) this.counts[id] = this.distances[id] = 0
    this.branches.length = this.comparisons.length = this.states.length = 0
    this.call++
    this.refuel(fuel)
  }

  readonly hasJustRun = (id: number): boolean => this.lastCalls[id] === this.call
  readonly hasEverRun = (id: number): boolean => this.lastCalls[id] > 0

  refuel(fuel: number): void {
    this.fuel = fuel
    this.stuckAt = this.watched = undefined
  }

  /** Whether a function that the call entered, or the top of its file, has a literal with some text in it. */
  readonly spellsOut = (text: string): boolean =>
    this.branches.some((id) =>
      [this.table.at(id).literals ?? [], this.table.fileOf(id).literals].some((all) =>
        all.some((each) => String(each).includes(text)),
      ),
    )

  /** A function, a loop's body or a branch was entered. */
  b(id: number): void {
    if (this.counts[id]++ === 0) {
      this.branches.push(id)
      this.lastCalls[id] = this.call
    }
    if (--this.fuel < 0) this.runOut()
  }

  /** A statement has begun. */
  s(id: number): void {
    this.lastCalls[id] = this.call
    if (this.hasRun[id] === 1) return
    this.hasRun[id] = 1
    this.statements.push(id)
  }

  private runOut(): void {
    const { watched, branches, counts, table } = this
    if (!watched) {
      this.watched = branches.map((id) => counts[id])
      this.fuel = WATCHED_TURNS
      return
    }
    if (this.stuckAt === undefined) {
      const running = branches.filter((id, index) => counts[id] > (watched[index] ?? 0))
      this.stuckAt = table.locationOf(running.find((id) => table.at(id).kind === 'loop') ?? running[0])
    }
    // oxlint-disable-next-line typescript/only-throw-error -- making an Error at each probe would be slow
    throw OUT_OF_FUEL
  }

  private compare(
    id: number,
    a: unknown,
    b: unknown,
    matched: boolean,
    distance = matched ? 0 : distanceOf(a, b),
  ): void {
    if (this.distances[id] === 0) {
      this.comparisons.push(id)
      this.distances[id] = Infinity
    }
    if (matched) {
      this.counts[id]++
      this.distances[id] = Infinity
    } else if (distance < this.distances[id]) {
      this.distances[id] = distance || Number.MIN_VALUE
      this.left[id] = a
      this.right[id] = b
    }
  }

  private order(id: number, a: unknown, b: unknown, result: boolean): boolean {
    // An ordering has a probe for each outcome, since either may be the one that is hard to reach.
    this.compare(id, a, b, result)
    this.compare(id + 1, a, b, !result)
    return result
  }

  eq(id: number, a: unknown, b: unknown): boolean {
    this.compare(id, a, b, a === b)
    return a === b
  }

  like(id: number, a: unknown, b: unknown): boolean {
    // oxlint-disable-next-line eqeqeq -- the user's own operator
    const result = a == b
    this.compare(id, a, b, result)
    return result
  }

  lt(id: number, a: Ordered, b: Ordered): boolean {
    return this.order(id, a, b, a < b)
  }

  le(id: number, a: Ordered, b: Ordered): boolean {
    return this.order(id, a, b, a <= b)
  }

  gt(id: number, a: Ordered, b: Ordered): boolean {
    return this.order(id, a, b, a > b)
  }

  ge(id: number, a: Ordered, b: Ordered): boolean {
    return this.order(id, a, b, a >= b)
  }

  /** The value that a `switch` examines, or the receiver of a search or a look-up. */
  on<T>(checked: T): T {
    return (this.checked = checked)
  }

  /** A `case` of the last subject. */
  option<T>(id: number, value: T): T {
    this.compare(id, this.checked, value, this.checked === value)
    return value
  }

  /** The argument of a search in the last subject. The miss names the text that would have matched. */
  seek<T>(id: number, method: string, sought: T): T {
    const { checked } = this
    if (typeof checked === 'string' && typeof sought === 'string' && checked.length < MAX_TEXT * 4) {
      const found =
        method === 'startsWith' || method === 'endsWith' ? checked[method](sought) : checked.includes(sought)
      const at = method === 'startsWith' ? 0 : method === 'endsWith' ? checked.length : checked.length >> 1
      this.compare(id, checked, found ? '' : [checked.slice(0, at), sought, checked.slice(at)], found, 1)
    } else if (checked instanceof RegExp || sought instanceof RegExp) {
      this.compare(
        id,
        checked instanceof RegExp ? sought : checked,
        checked instanceof RegExp ? checked : sought,
        false,
        1,
      )
    } else if (typeof sought === 'string' || typeof sought === 'number') {
      this.compare(id, sought, checked, false, 1)
    }
    return sought
  }

  /** A value that is stored in a loop or in an instance. */
  state<T>(id: number, value: T): T {
    const isSmall =
      typeof value === 'string'
        ? value.length < 24
        : typeof value === 'number' && value >= 0 && value < 64 && value % 1 === 0
    if (isSmall && this.states.length < 256) this.states.push([id, value])
    return value
  }
}
