import type { Draw } from './draw.js'
import { printValue } from './print.js'
import type { Json } from './stored.js'

/** Plain, immutable data from which a shape builds a value. Only the shape that drew it knows its layout. */
export type Recipe = unknown

/** Stands where a recipe was asked for and none exists. */
export const MISFIT: unique symbol = Symbol.for('arbitype.misfit')
export type Misfit = typeof MISFIT

export interface Part {
  readonly shape: Shape
  readonly recipe: Recipe
}

type ShapeKind = 'number' | 'text' | 'list' | 'other'

/** Knows how to draw, build, print, store, simplify and mutate one layout of recipe. */
export abstract class Shape<R = Recipe> {
  readonly isShape = true
  readonly kind: ShapeKind = 'other'
  /** The least levels of recursion that a value needs. Infinity when there is no value. Set by `settle`. */
  height = 0
  /** How many parts its smallest value has. Set by `settle`. */
  bulk = 1
  settled = false
  /** An override lies within, so optional fields and unions must not leave this shape out. */
  readonly pinned: boolean = false

  abstract draw(draw: Draw): R
  abstract build(recipe: R): unknown
  abstract save(recipe: R): Json
  abstract load(json: Json): R | Misfit
  abstract simplest(): R | Misfit

  print(recipe: R): string {
    return printValue(this.build(recipe))
  }

  /** Every shape that this one may draw from. */
  shapes(): readonly Shape[] {
    return []
  }

  /** The height, given the heights of `shapes()`. */
  measure(): number {
    return 0
  }

  /** The bulk, given that of `shapes()`. */
  leastParts(): number {
    return 1
  }

  /** How a path goes on from this shape into one of its `shapes()`. */
  segmentTo(_inner: Shape): string {
    return ''
  }

  /** Runs once, after the heights are known. Returns false if the shape turns out to have no value. */
  prepare(): boolean {
    return true
  }

  /** Why there is no value, if the cause lies in this shape itself. */
  obstacle(): string | undefined {
    return undefined
  }

  /** The shape that really handles the recipe. */
  actual(): Shape {
    return this
  }

  parts(_recipe: R): readonly Part[] {
    return []
  }

  withPart(recipe: R, _index: number, _part: Recipe): R {
    return recipe
  }

  /** Whether the recipe keeps this shape's own rules, given that its parts keep theirs. */
  allows(_recipe: R): boolean {
    return true
  }

  /** Candidates for shrinking, boldest first. The caller checks the rules and the order. */
  simpler(_recipe: R): Iterable<R> {
    return []
  }

  /** Goes through its recipes, as far as it can list them. The caller checks the rules. */
  every(): Iterable<R> {
    return []
  }

  /** A recipe of this shape that is made of one part of another, and nothing else. */
  adopt(_part: Part): R | Misfit {
    return MISFIT
  }

  /** A nearby recipe. The caller checks the rules. */
  mutate(_recipe: R, draw: Draw): R {
    return this.draw(draw)
  }

  /** Returns the recipe's own size, without its parts, and appends the ranks that break ties. */
  weigh(_recipe: R, _ranks: number[]): number {
    return 1
  }

  /** Whether the recipe, without its parts, is one that everyday use would not bring. */
  isExtreme(_recipe: R): boolean {
    return false
  }
}

export const isShape = (value: unknown): value is Shape => (value as Partial<Shape> | undefined)?.isShape === true

export const highest = (shapes: readonly Shape[]): number =>
  shapes.reduce((most, { height }) => Math.max(most, height), 0)

export const bulkOf = (shapes: readonly Shape[]): number => shapes.reduce((sum, { bulk }) => sum + bulk, 1)
