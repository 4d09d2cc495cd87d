import { GenerationError } from './errors.js'
import { printValue } from './print.js'
import { MISFIT, type Misfit, Shape } from './shape.js'
import { type Json, labelled, loadValue, saveValue } from './stored.js'

class Constant extends Shape<null> {
  private readonly json: Json
  private readonly copied: boolean = false

  constructor(
    private readonly value: unknown,
    private readonly source: string | undefined,
  ) {
    super()
    try {
      this.json = saveValue(value)
      this.copied = typeof value === 'object' && value !== null
    } catch {
      this.json = labelled('constant', this.print())
    }
  }

  draw(): null {
    return null
  }

  build(): unknown {
    return this.copied ? loadValue(this.json) : this.value
  }

  override print(): string {
    return this.source ?? printValue(this.value)
  }

  save(): Json {
    return this.json
  }

  load(json: Json): null | Misfit {
    return json === this.json || JSON.stringify(json) === JSON.stringify(this.json) ? null : MISFIT
  }

  override every(): null[] {
    return [null]
  }

  simplest(): null {
    return null
  }
}

class Nothing extends Shape<never> {
  override height = Infinity

  constructor(private readonly reason: string) {
    super()
  }

  draw(): never {
    throw new GenerationError(this.reason)
  }

  build = this.draw
  save = this.draw

  load(): Misfit {
    return MISFIT
  }

  simplest(): Misfit {
    return MISFIT
  }

  override measure(): number {
    return Infinity
  }

  override obstacle(): string {
    return this.reason
  }
}

/** Always the same value. Plain data is copied for each use. */
export const constant = (value: unknown, source?: string): Shape => new Constant(value, source)

/** A shape with no value. Unions, optional fields and lists go around it; anywhere else it is an error. */
export const nothing = (reason: string): Shape => new Nothing(reason)
