import type { Secrets } from '../../files/secrets.js'
import type { Recipe, Shape } from '../../generate/shapes/shape.js'
import { sitesOf } from '../../generate/shapes/tree.js'
import type { ProbeTable } from './probes.js'

/** A shorter text or number comes up by chance, so an input that holds it gives nothing away. */
const MIN_LEARNT = 6
const MAX_CLEARED = 2000

/** Keeps guidance from turning a value of the environment into an input. */
export class SecretFilter {
  private readonly literals: ReadonlySet<string>
  private readonly cleared = new Set<string | number>()

  constructor(
    private readonly secrets: Secrets,
    { files }: ProbeTable,
  ) {
    const all = files.flatMap(({ literals, probes }) => [
      ...literals,
      ...probes.flatMap((probe) => probe.literals ?? []),
    ])
    this.literals = new Set(all.map(String))
  }

  /** Whether an operand that the code was seen to use may be put into an input. */
  readonly mayUse = (operand: unknown): boolean => {
    if (typeof operand !== 'string' && typeof operand !== 'number') return true
    if (this.cleared.has(operand) || this.literals.has(String(operand))) return true
    if (this.secrets.holdsValue(String(operand))) return false
    if (this.cleared.size < MAX_CLEARED) this.cleared.add(operand)
    return true
  }

  /** Whether an input holds such a value all the same, as one does that was matched a character at a time. */
  isLearnt(shape: Shape, recipe: Recipe): boolean {
    return sitesOf(shape, recipe).some(
      (site) =>
        /text|number/.test(site.shape.kind) && String(site.recipe).length >= MIN_LEARNT && !this.mayUse(site.recipe),
    )
  }
}
