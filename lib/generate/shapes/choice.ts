import type { Draw } from './draw.js'
import { drawIfPossible } from './list.js'
import { MISFIT, type Misfit, type Part, type Recipe, Shape } from './shape.js'
import type { Json } from './stored.js'
import { Wrapper } from './wrapper.js'

interface Chosen {
  readonly branch: number
  readonly recipe: Recipe
}

const MAX_EXTRA_PARTS = 1000

export class Choice extends Shape<Chosen> {
  /** The branches that have values, each as many times as its weight. */
  private tickets: number[] | undefined
  private busy = false

  constructor(
    private readonly branches: readonly Shape[],
    private readonly weights: readonly number[] | undefined,
  ) {
    super()
  }

  /** Where there is no room, a type whose branches double at each level must take the small ones. */
  private isLight(branch: number): boolean {
    return this.branches[branch].bulk <= this.bulk + MAX_EXTRA_PARTS
  }

  private pickBranch(draw: Draw): number {
    this.tickets ??= this.branches.flatMap((shape, branch) =>
      shape.height === Infinity ? [] : Array<number>(this.weights?.[branch] ?? 1).fill(branch),
    )
    const branch = draw.pick(this.tickets)
    const height = this.branches[branch]?.height ?? Infinity
    if (draw.hasRoom(height) || (height === this.height && this.isLight(branch))) return branch
    const lowest = this.tickets.filter((ticket) => this.branches[ticket].height === this.height && this.isLight(ticket))
    return draw.pick(lowest) ?? this.branches.findIndex((shape) => shape.height === this.height)
  }

  draw(draw: Draw): Chosen {
    for (let attempt = 0; ; attempt++) {
      const branch = this.pickBranch(draw)
      const shape = this.branches[branch]
      const recipe = attempt < 4 ? drawIfPossible(shape, draw) : shape.draw(draw)
      if (recipe !== MISFIT) return { branch, recipe }
    }
  }

  build({ branch, recipe }: Chosen): unknown {
    return this.branches[branch].build(recipe)
  }

  override print({ branch, recipe }: Chosen): string {
    return this.branches[branch].print(recipe)
  }

  /** The branch is not stored, so a stored value outlives a change in the order of a union. */
  save({ branch, recipe }: Chosen): Json {
    return this.branches[branch].save(recipe)
  }

  private first(attempt: (shape: Shape) => Recipe): Chosen | Misfit {
    for (const [branch, shape] of this.branches.entries()) {
      const recipe = shape.height === Infinity ? MISFIT : attempt(shape)
      if (recipe !== MISFIT) return { branch, recipe }
    }
    return MISFIT
  }

  load(json: Json): Chosen | Misfit {
    return this.first((shape) => shape.load(json))
  }

  simplest(): Chosen | Misfit {
    if (this.busy) return MISFIT
    this.busy = true
    try {
      return this.first((shape) => (shape.height === this.height ? shape.simplest() : MISFIT))
    } finally {
      this.busy = false
    }
  }

  override *every(): Iterable<Chosen> {
    for (const [branch, shape] of this.branches.entries()) {
      if (shape.height < Infinity)
        for (const recipe of shape.every()) if (shape.allows(recipe)) yield { branch, recipe }
    }
  }

  override shapes(): readonly Shape[] {
    return this.branches
  }

  override measure(): number {
    this.tickets = undefined
    return this.branches.reduce((least, shape) => Math.min(least, shape.height), Infinity)
  }

  override leastParts(): number {
    return this.branches.reduce(
      (least, { bulk, height }) => (height < Infinity ? Math.min(least, bulk) : least),
      Infinity,
    )
  }

  override parts({ branch, recipe }: Chosen): readonly Part[] {
    return [{ shape: this.branches[branch], recipe }]
  }

  override withPart({ branch }: Chosen, _index: number, recipe: Recipe): Chosen {
    return { branch, recipe }
  }

  override *simpler(chosen: Chosen): Iterable<Chosen> {
    for (const [branch, shape] of this.branches.slice(0, 64).entries()) {
      if (branch === chosen.branch || shape.height === Infinity || this.weights?.[branch] === 0) continue
      for (const recipe of [shape.simplest(), shape.load(this.save(chosen))]) {
        if (recipe !== MISFIT) yield { branch, recipe }
      }
    }
  }

  override adopt(part: Part): Chosen | Misfit {
    return this.branches.length > 8
      ? MISFIT
      : this.first((shape) => (shape instanceof Wrapper ? shape.adopt(part) : MISFIT))
  }

  override weigh({ branch }: Chosen, ranks: number[]): number {
    ranks.push(branch)
    return 0
  }
}

/** One of several shapes. Earlier ones count as simpler. One of weight zero is a last resort. */
export function choice(branches: readonly Shape[], weights?: readonly number[]): Shape {
  const pinned = branches.filter((shape) => shape.pinned)
  return pinned.length > 0 ? new Choice(pinned, undefined) : new Choice(branches, weights)
}
