import type { Hints } from '../../generate/shapes/draw.js'
import { examplesOf } from '../../generate/text/literals.js'
import type { SecretFilter } from './secret-filter.js'
import type { Tracer } from './tracer.js'

const MAX_SOUGHT = 40

/** What constructors compared their arguments with before they refused them: the patterns of a version or a code, say. */
export class ConstructorHints implements Hints {
  readonly numbers: number[] = []
  readonly texts: string[] = []
  private readonly seen = new Set<number>()

  constructor(private readonly secretFilter: SecretFilter) {}

  learn({ comparisons, right }: Tracer): void {
    for (const id of comparisons) {
      if (this.seen.size >= MAX_SOUGHT || right[id] === undefined || this.seen.size === this.seen.add(id).size) continue
      const sought: unknown = right[id]
      const listed: unknown[] = sought instanceof Set || Array.isArray(sought) ? [...sought].slice(0, 100) : [sought]
      const examples = sought instanceof RegExp ? examplesOf(sought.source, sought.flags, 100) : []
      const values = [...examples, ...listed].filter(this.secretFilter.mayUse)
      this.numbers.push(...values.filter((value): value is number => Number.isFinite(value)))
      this.texts.push(...values.filter((value) => typeof value === 'string'))
    }
  }
}
