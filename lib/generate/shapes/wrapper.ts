import type { Draw } from './draw.js'
import { MISFIT, type Part, type Recipe, Shape } from './shape.js'
import type { Json } from './stored.js'

/** A shape whose recipe is that of one inner shape. */
export abstract class Wrapper extends Shape {
  constructor(public inner: Shape) {
    super()
  }

  draw(draw: Draw): Recipe {
    return this.inner.draw(draw)
  }

  build(recipe: Recipe): unknown {
    return this.inner.build(recipe)
  }

  override print(recipe: Recipe): string {
    return this.inner.print(recipe)
  }

  save(recipe: Recipe): Json {
    return this.inner.save(recipe)
  }

  load(json: Json): Recipe {
    return this.inner.load(json)
  }

  simplest(): Recipe {
    return this.inner.simplest()
  }

  override *every(): Iterable<Recipe> {
    for (const recipe of this.inner.every()) if (this.inner.allows(recipe)) yield recipe
  }

  override shapes(): readonly Shape[] {
    return [this.inner]
  }

  override measure(): number {
    return this.inner.height
  }

  override leastParts(): number {
    return this.inner.bulk
  }

  override parts(recipe: Recipe): readonly Part[] {
    return [{ shape: this.inner, recipe }]
  }

  override withPart(_recipe: Recipe, _index: number, part: Recipe): Recipe {
    return part
  }

  override adopt(part: Part): Recipe {
    return this.inner.actual() === part.shape && this.allows(part.recipe) ? part.recipe : MISFIT
  }

  override weigh(): number {
    return 0
  }
}

/** The way back to a type that contains itself. Passing it uses up one level of depth. */
export class Recursion extends Wrapper {
  override draw(draw: Draw): Recipe {
    draw.depth++
    draw.partsLeft--
    const recipe = this.inner.draw(draw)
    draw.depth--
    return recipe
  }

  override every(): Iterable<Recipe> {
    return []
  }

  override measure(): number {
    return this.inner.height + 1
  }

  override actual(): Shape {
    return this.inner.actual()
  }
}

/** A wrapper that has a say in drawing alone. Shrinking, mutating and printing see through it. */
export abstract class Transparent extends Wrapper {
  override actual(): Shape {
    return this.inner.actual()
  }
}

/** A shape that holds an override. */
export class Pinned extends Transparent {
  override readonly pinned = true
}

class DrawnBy extends Transparent {
  constructor(
    inner: Shape,
    override readonly draw: (draw: Draw) => Recipe,
  ) {
    super(inner)
  }
}

/** A shape whose recipes are drawn by a function of its own. In all else it is the inner shape. */
export const drawnBy = (inner: Shape, draw: (draw: Draw) => Recipe): Shape => new DrawnBy(inner, draw)

/** Draws a shape in another manner. */
export const styled = (inner: Shape, style: Partial<Pick<Draw, 'realism' | 'optional' | 'smallResults'>>): Shape =>
  drawnBy(inner, (draw) => {
    const { realism, optional, smallResults } = draw
    try {
      return inner.draw(Object.assign(draw, style))
    } finally {
      Object.assign(draw, { realism, optional, smallResults })
    }
  })

type Finish = Partial<Pick<Shape, 'build' | 'print'>>

class FinishedBy extends Wrapper {
  constructor(inner: Shape, finish: Finish) {
    super(inner)
    Object.assign(this, finish)
  }
}

/** A shape that builds or prints the inner shape's recipes in a way of its own. */
export const finishedBy = (inner: Shape, finish: Finish): Shape => new FinishedBy(inner, finish)
