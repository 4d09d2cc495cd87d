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

  override shapes(): readonly Shape[] {
    return [this.inner]
  }

  override measure(): number {
    return this.inner.height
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
    draw.fuel--
    const recipe = this.inner.draw(draw)
    draw.depth--
    return recipe
  }

  override measure(): number {
    return this.inner.height + 1
  }

  override actual(): Shape {
    return this.inner.actual()
  }
}

/** A shape that holds an override. */
export class Pinned extends Wrapper {
  override readonly pinned = true

  override actual(): Shape {
    return this.inner.actual()
  }
}
