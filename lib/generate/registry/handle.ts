import * as fc from 'fast-check'
import { built } from '../shapes/built.js'
import { DEFAULT_SETTINGS, Draw, type DrawSettings } from '../shapes/draw.js'
import { tryOr } from '../shapes/errors.js'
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

interface Context {
  readonly recipe: Recipe
  /** It lies within one of our shapes, which makes the whole value anew for each use. */
  readonly isInner?: boolean
}

/**
 * Stands for an `fc.Value`. The predicate may change what it is given, so each later reading, such as the report's,
 * gets a fresh value. `fc.Value` does that with a getter on each instance, which costs more than drawing a record.
 */
class Drawn<T> {
  readonly value_: T
  readonly hasToBeCloned: boolean
  private isRead = false

  constructor(
    private readonly shape: Shape,
    readonly context: Context,
  ) {
    this.value_ = shape.build(context.recipe) as T
    this.hasToBeCloned = !context.isInner && Object(this.value_) === this.value_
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
    /** Finds the recipe of a value that it did not draw. It may throw. */
    private readonly read: (value: unknown) => Recipe = (value) => settle(shape).load(saveValue(value)),
  ) {
    super()
  }

  private valueOf_(context: Context): fc.Value<T> {
    return new Drawn<T>(this.shape, context) as unknown as fc.Value<T>
  }

  generate(random: fc.Random): fc.Value<T> {
    const draw = new Draw(random.nextInt(0, MAX_SEED), random.nextInt(0, MAX_SEED), this.settings)
    // Within a combinator of fast-check, within one of our shapes, it goes on as that one would.
    const { isDraw, depth = 0, position } = random as unknown as Partial<Draw>
    draw.depth = depth
    draw.position.index = position?.index ?? this.drawn++
    return this.valueOf_({ recipe: settle(this.shape).draw(draw), isInner: isDraw })
  }

  private recipeOf(value: unknown): Recipe {
    return tryOr(() => this.read(value), MISFIT)
  }

  canShrinkWithoutContext(value: unknown): value is T {
    return this.recipeOf(value) !== MISFIT
  }

  private *smaller({ recipe, isInner }: Context): Generator<fc.Value<T>> {
    if (recipe !== MISFIT)
      for (const smaller of smallerRecipes(this.shape, recipe)) yield this.valueOf_({ recipe: smaller, isInner })
  }

  shrink(value: T, context: unknown): Shrinks<T> {
    return asShrinks(this.smaller((context as Context | undefined) ?? { recipe: this.recipeOf(value) }))
  }

  override map<U>(mapper: (value: T) => U, unmapper?: (value: unknown) => T): fc.Arbitrary<U> {
    const shape = built(this.shape, { label: 'mapped', make: (value: T) => mapper(value) })
    return new Handle(shape, this.settings, unmapper && ((value): Recipe => this.read(unmapper(value))))
  }

  override filter<U extends T>(refinement: (value: T) => value is U): fc.Arbitrary<U>
  override filter(predicate: (value: T) => boolean): fc.Arbitrary<T>
  override filter(accepts: (value: T) => boolean): fc.Arbitrary<T> {
    const refusal = (): string => 'A filter accepted none of thousands of values. Build the values with map() instead.'
    const read = (value: unknown): Recipe => {
      const recipe = this.read(value)
      return recipe !== MISFIT && accepts(value as T) ? recipe : MISFIT
    }
    return new Handle(filter(this.shape, { accepts, refusal }), this.settings, read)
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
