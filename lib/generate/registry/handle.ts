import * as fc from 'fast-check'
import { built } from '../shapes/built.js'
import { DEFAULT_SETTINGS, Draw, type DrawSettings } from '../shapes/draw.js'
import { filter } from '../shapes/filter.js'
import { foreign } from '../shapes/foreign.js'
import { settle } from '../shapes/settle.js'
import { isShape, MISFIT, type Recipe, type Shape } from '../shapes/shape.js'
import { saveValue } from '../shapes/stored.js'
import { smallerRecipes } from '../shrink/shrink.js'

const MAX_SEED = 2 ** 31 - 1

type Shrinks<T> = ReturnType<fc.Arbitrary<T>['shrink']>

/** fast-check 4 wants its own `Stream`; 5 takes any iterator. */
function asShrinks<T>(values: Generator<fc.Value<T>>): Shrinks<T> {
  const Stream = Reflect.get(fc, 'Stream') as (new (values: unknown) => Shrinks<T>) | undefined
  return Stream ? new Stream(values) : (values as unknown as Shrinks<T>)
}

/**
 * Stands for an `fc.Value`. The predicate may change what it is given, so each later reading, such as the report's,
 * gets a fresh value. `fc.Value` does that with a getter on each instance, which costs more than drawing a record.
 */
class Drawn<T> {
  readonly value_: T
  readonly context: { readonly recipe: Recipe }
  readonly hasToBeCloned: boolean
  private isRead = false

  constructor(
    private readonly shape: Shape,
    recipe: Recipe,
  ) {
    this.value_ = shape.build(recipe) as T
    this.context = { recipe }
    this.hasToBeCloned = Object(this.value_) === this.value_
  }

  get value(): T {
    if (this.isRead) return this.shape.build(this.context.recipe) as T
    this.isRead = this.hasToBeCloned
    return this.value_
  }
}

/** A shape as a fast-check arbitrary. The recipe travels as the value's context. */
export class Handle<T> extends fc.Arbitrary<T> {
  private drawn = 0

  constructor(
    readonly shape: Shape,
    private readonly settings: DrawSettings = DEFAULT_SETTINGS,
  ) {
    super()
  }

  private valueOf_(recipe: Recipe): fc.Value<T> {
    return new Drawn<T>(this.shape, recipe) as unknown as fc.Value<T>
  }

  generate(random: fc.Random): fc.Value<T> {
    const draw = new Draw(random.nextInt(0, MAX_SEED), random.nextInt(0, MAX_SEED), this.settings)
    draw.depth = (random as unknown as Partial<Draw>).depth ?? 0
    draw.index = this.drawn++
    return this.valueOf_(settle(this.shape).draw(draw))
  }

  private recipeOf(value: unknown): Recipe {
    try {
      return settle(this.shape).load(saveValue(value))
    } catch {
      return MISFIT
    }
  }

  canShrinkWithoutContext(value: unknown): value is T {
    return this.recipeOf(value) !== MISFIT
  }

  private *smaller(recipe: Recipe): Generator<fc.Value<T>> {
    if (recipe !== MISFIT) for (const smaller of smallerRecipes(this.shape, recipe)) yield this.valueOf_(smaller)
  }

  shrink(value: T, context: unknown): Shrinks<T> {
    return asShrinks(this.smaller(context ? (context as { recipe: Recipe }).recipe : this.recipeOf(value)))
  }

  override map<U>(mapper: (value: T) => U): fc.Arbitrary<U> {
    return new Handle(built(this.shape, { label: 'mapped', make: (value: T) => mapper(value) }), this.settings)
  }

  override filter<U extends T>(refinement: (value: T) => value is U): fc.Arbitrary<U>
  override filter(predicate: (value: T) => boolean): fc.Arbitrary<T>
  override filter(accepts: (value: T) => boolean): fc.Arbitrary<T> {
    const refusal = (): string => 'A filter accepted none of thousands of values. Build the values with map() instead.'
    return new Handle(filter(this.shape, { accepts, refusal }), this.settings)
  }
}

export function isArbitrary(value: unknown): value is fc.Arbitrary<unknown> {
  const { generate, shrink } = Object(value) as Record<string, unknown>
  return typeof generate === 'function' && typeof shrink === 'function'
}

export function shapeOfArbitrary(arbitrary: fc.Arbitrary<unknown> | Shape): Shape {
  if (isShape(arbitrary)) return arbitrary
  const { shape } = arbitrary as Partial<Handle<unknown>>
  return isShape(shape) ? shape : foreign(arbitrary)
}
