import { tuple } from './list.js'
import { printValue } from './print.js'
import { MISFIT, type Recipe, type Shape } from './shape.js'
import { contentOf, type Json, labelled } from './stored.js'
import { Wrapper } from './wrapper.js'

export interface Making<From> {
  /** Names the value in stored files, so it must never change. Without one, the inner value is stored alone. */
  readonly label?: string
  /** What the fuzzer must know of it: it is an instance of a user's class, or a function that returns the inner value. */
  readonly role?: 'instance' | 'callback'
  /** It also loads a value that was stored without its label. */
  readonly loadsBare?: boolean
  /** `again` builds a fresh inner value, for a result that hands one out each time it is called. */
  readonly make: (from: From, again: () => From) => unknown
  /** Source text, from that of the inner value and of its parts. The default prints the built value. */
  readonly print?: (inner: string, parts: readonly string[]) => string
}

export class Built extends Wrapper {
  constructor(
    inner: Shape,
    private readonly making: Making<never>,
  ) {
    super(inner)
  }

  get role(): Making<never>['role'] {
    return this.making.role
  }

  override build(recipe: Recipe): unknown {
    const again = (): never => this.inner.build(recipe) as never
    return this.making.make(again(), again)
  }

  override print(recipe: Recipe): string {
    const { print } = this.making
    if (!print) return printValue(this.build(recipe))
    const inner = this.inner.actual()
    if (print.length < 2) return print(inner.print(recipe), [])
    const parts = inner.parts(recipe).map((part) => part.shape.print(part.recipe))
    return print(`[${parts.join(', ')}]`, parts)
  }

  override save(recipe: Recipe): Json {
    const { label } = this.making
    return label === undefined ? this.inner.save(recipe) : labelled(label, this.inner.save(recipe))
  }

  override load(json: Json): Recipe {
    const content = this.making.label === undefined ? json : contentOf(json, this.making.label)
    if (content !== undefined) return this.inner.load(content)
    return this.making.loadsBare ? this.inner.load(json) : MISFIT
  }
}

/** A value made from another. */
export const built = <From>(inner: Shape, making: Making<From>): Shape => new Built(inner, making)

/** A value that is made anew each time, from nothing that is drawn. `source` is how it prints. */
export const fixed = (label: string, source: string, make: () => unknown): Shape =>
  built(tuple([]), { label, make, print: () => source })
