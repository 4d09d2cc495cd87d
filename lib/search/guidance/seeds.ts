import { Draw } from '../../generate/shapes/draw.js'
import { unlessUngenerated } from '../../generate/shapes/errors.js'
import { MISFIT, type Recipe, type Shape } from '../../generate/shapes/shape.js'
import { type Json, labelled } from '../../generate/shapes/stored.js'
import type { Seed, SeedCall } from '../../reflect/graph/module-graph.js'

interface StoredCall {
  args: Json[]
  next?: StoredCall
}

interface StoredSequence {
  new: Json
  before: Json[]
  last: { $: string; of: StoredCall }
}

/** Overloads and choices of type arguments differ, so several inputs are tried as the base. */
const BASES = 12

const NOTHING = labelled('undefined', null)

/** A call's own arguments alone. A gap is where the state goes. */
const listed = ({ args }: SeedCall): Json[] =>
  Array.from(Object.assign([], args) as Json[], (arg) => (arg === undefined ? NOTHING : arg))

function fill(call: StoredCall, given: SeedCall['args'], keepsRest: boolean): void {
  const length = Math.max(-1, ...Object.keys(given).map(Number)) + 1
  call.args = Object.assign(call.args.slice(0, keepsRest ? undefined : length), given)
}

/** Takes over each earlier call that fits. */
function withHistory(calls: Shape, drawn: StoredSequence, [made, ...steps]: readonly SeedCall[]): StoredSequence {
  const fits = (sequence: StoredSequence): boolean => calls.load(sequence as unknown as Json) !== MISFIT
  const bare = { ...drawn, before: [] }
  const starts = [made.name, `new ${made.name}`].map((label) => ({ ...bare, new: labelled(label, listed(made)) }))
  return steps.reduce<StoredSequence>(
    (sequence, step) => {
      const longer = [listed(step), [...listed(step), NOTHING]].map((args) => ({
        ...sequence,
        before: [...sequence.before, labelled(step.name, { args })],
      }))
      return longer.find(fits) ?? sequence
    },
    starts.find(fits) ?? bare,
  )
}

function seededFrom(base: number, calls: Shape, { args, next, before = [] }: Seed): Recipe {
  const drawn = calls.save(calls.draw(new Draw(base, 0, { size: base, maxDepth: 2 })))
  const stored = structuredClone(drawn) as unknown as StoredCall | StoredSequence
  const isSequence = 'last' in stored
  // The first bases must have the seed's own form.
  if (base < BASES / 2 && isSequence !== before.length > 0) return MISFIT
  const call = isSequence ? stored.last.of : stored
  // An argument that is not known may be the last, so some bases keep their further ones.
  fill(call, args, base % (BASES / 2) >= BASES / 4 || Object.keys(args).length === 0)
  if (next && call.next) fill(call.next, next, false)
  if (call.args.includes(undefined as never)) return MISFIT
  return calls.load((isSequence && before.length > 0 ? withHistory(calls, stored, before) : stored) as unknown as Json)
}

/** An input that has what is known of a call in a test or an example, and generated values for the rest. */
export function seeded(calls: Shape, seed: Seed): Recipe {
  for (let base = 0; base < BASES; base++) {
    const recipe = unlessUngenerated(
      () => seededFrom(base, calls, seed),
      () => MISFIT,
    )
    if (recipe !== MISFIT) return recipe
  }
  return MISFIT
}
