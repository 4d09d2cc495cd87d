import { type Arbitrary, type Random, stringify, type Value } from 'fast-check'
import { Draw } from './draw.js'
import { tryOr } from './errors.js'
import { isExtremeNumber } from './number.js'
import { printValue, showable } from './print.js'
import { MISFIT, type Misfit, Shape } from './shape.js'
import { contentOf, type Json, labelled, loadValue, saveValue } from './stored.js'
import { someLeaf } from './walk.js'

/** A seed and the shrinks taken from there, or a value that was read from a file. */
type Trail =
  | { readonly seed: number; readonly depth: number; readonly index?: number; readonly steps: readonly number[] }
  | { readonly stored: Json }

const MAX_SHRINKS = 200
const MAX_STEPS = 1000

export class Foreign extends Shape<Trail> {
  private readonly values = new WeakMap<Trail, Value<unknown>>()

  constructor(private readonly arbitrary: Arbitrary<unknown>) {
    super()
  }

  private *shrinks(value: Value<unknown>): Iterable<readonly [number, Value<unknown>]> {
    let step = 0
    for (const shrunk of this.arbitrary.shrink(value.value_, value.context)) {
      yield [step, shrunk]
      if (++step === MAX_SHRINKS) return
    }
  }

  private follow({ seed, depth, index = 0, steps }: Extract<Trail, { seed: number }>): Value<unknown> {
    const draw = Object.assign(new Draw(seed), { depth })
    draw.position.index = index
    let value = this.arbitrary.generate(draw as unknown as Random, seed % 4 === 0 ? 2 : undefined)
    for (const wanted of steps) {
      for (const [step, shrunk] of this.shrinks(value)) {
        if (step < wanted) continue
        value = shrunk
        break
      }
    }
    return value
  }

  draw(draw: Draw): Trail {
    return { seed: draw.bits(), depth: draw.depth, index: draw.position.index, steps: [] }
  }

  /** An object is generated anew each time, because the last call may have changed it. */
  build(trail: Trail): unknown {
    if ('stored' in trail) return loadValue(trail.stored)
    return (this.values.get(trail) ?? this.kept(trail, this.follow(trail))).value
  }

  /** A value with state, such as commands or a scheduler, shrinks and prints by what happened to it, so it is kept. */
  private kept(trail: Trail, value: Value<unknown>): Value<unknown> {
    if (value.hasToBeCloned || Object(value.value_) !== value.value_) this.values.set(trail, value)
    return value
  }

  /** The value, for a look that does not use it up. */
  private peek(trail: Trail): unknown {
    return 'stored' in trail ? this.build(trail) : (this.values.get(trail) ?? this.follow(trail)).value_
  }

  private hasState(trail: Trail): boolean {
    return this.values.get(trail)?.hasToBeCloned === true
  }

  override print(trail: Trail): string {
    return this.hasState(trail) ? showable(stringify(this.peek(trail))) : printValue(this.peek(trail))
  }

  save(trail: Trail): Json {
    if ('stored' in trail) return trail.stored
    try {
      return saveValue(this.peek(trail))
    } catch {
      return labelled('drawn', [trail.seed, trail.depth, ...trail.steps])
    }
  }

  load(json: Json): Trail | Misfit {
    const drawn = contentOf(json, 'drawn')
    if (Array.isArray(drawn) && drawn.length >= 2 && drawn.length < MAX_STEPS + 3 && drawn.every(Number.isInteger)) {
      const [seed, depth, ...steps] = drawn as number[]
      return { seed, depth, steps }
    }
    return tryOr(() => (this.mayGive(loadValue(json)) ? { stored: json } : MISFIT), MISFIT)
  }

  /** An arbitrary need not recognise its own values, so the fallback asks only for the same kind of value. */
  private mayGive(value: unknown): boolean {
    if (this.arbitrary.canShrinkWithoutContext(value)) return true
    const samples = Array.from({ length: 30 }, (_, seed) => this.follow({ seed, depth: 0, steps: [] }).value_)
    if (samples.every((sample) => this.arbitrary.canShrinkWithoutContext(sample))) return false
    return samples.some((sample) => typeof sample === typeof value)
  }

  simplest(): Trail {
    return { seed: 0, depth: 0, steps: [] }
  }

  override *simpler(trail: Trail): Iterable<Trail> {
    if ('stored' in trail || trail.steps.length >= MAX_STEPS) return
    for (const [step, value] of this.shrinks(this.values.get(trail) ?? this.follow(trail))) {
      const next = { ...trail, steps: [...trail.steps, step] }
      this.kept(next, value)
      yield next
    }
  }

  override weigh(trail: Trail, ranks: number[]): number {
    if ('steps' in trail) ranks.push(-trail.steps.length, trail.seed, ...trail.steps)
    return 1
  }

  override isExtreme(trail: Trail): boolean {
    return someLeaf(this.peek(trail), (leaf) =>
      typeof leaf === 'number' ? isExtremeNumber(leaf) : typeof leaf === 'string' && !leaf.isWellFormed(),
    )
  }
}

/** A fast-check arbitrary as an opaque leaf. */
export const foreign = (arbitrary: Arbitrary<unknown>): Shape => new Foreign(arbitrary)
