import { Draw } from '../../generate/shapes/draw.js'
import { isGenerationError } from '../../generate/shapes/errors.js'
import { MISFIT, type Recipe, type Shape } from '../../generate/shapes/shape.js'
import type { Json } from '../../generate/shapes/stored.js'

type Stored = { args?: Json[]; last?: { of: Stored } }

/** Overloads and choices of type arguments differ, so several inputs are tried as the base. */
const BASES = 12

/** An input that has some arguments from a test or an example, and generated ones for the rest. */
export function seeded(calls: Shape, given: Readonly<Record<number, Json>>): Recipe {
  const length = Math.max(...Object.keys(given).map(Number)) + 1
  for (let base = 0; base < BASES; base++) {
    try {
      const stored = structuredClone(calls.save(calls.draw(new Draw(base, 0, { size: base, maxDepth: 2 })))) as Stored
      const call = stored.last?.of ?? stored
      call.args = Object.assign(call.args!.slice(0, base % 2 === 0 ? undefined : length), given)
      const recipe = call.args.includes(undefined as never) ? MISFIT : calls.load(stored as Json)
      if (recipe !== MISFIT) return recipe
    } catch (error) {
      if (!isGenerationError(error)) throw error
    }
  }
  return MISFIT
}
