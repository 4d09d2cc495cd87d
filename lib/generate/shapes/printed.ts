import { oneLine, PRINTERS, type UsersPrinter } from './print.js'
import type { Recipe, Shape } from './shape.js'
import { Wrapper } from './wrapper.js'

/** Prints its values with a user's function, also where they end up inside another value. */
export class Printed extends Wrapper {
  constructor(
    inner: Shape,
    private readonly printer: UsersPrinter,
  ) {
    super(inner)
  }

  override build(recipe: Recipe): unknown {
    const value = this.inner.build(recipe)
    if (Object(value) === value) PRINTERS.set(value as object, this.printer)
    return value
  }

  override print(recipe: Recipe): string {
    return oneLine(this.printer, this.inner.build(recipe)) ?? this.inner.print(recipe)
  }
}
