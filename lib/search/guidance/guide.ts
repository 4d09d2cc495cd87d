import type { Draw } from '../../generate/shapes/draw.js'
import { MISFIT, type Recipe, type Shape } from '../../generate/shapes/shape.js'
import type { Json } from '../../generate/shapes/stored.js'
import { Corpus } from './corpus.js'
import type { SecretFilter } from './secret-filter.js'
import { Mutator } from './mutate.js'
import type { ProbeTable } from './probes.js'

/** The share of draws that lean towards what the code was seen to look for. */
const HINTED_SHARE = 0.7
/** The share of inputs that are mutants grows by one in this many with each input, up to the most. */
const MUTANT_RAMP = 400
const MOST_MUTANTS = 0.85

/** Chooses inputs by what earlier ones reached. It starts by running a stored corpus again. */
export class Guide {
  readonly corpus: Corpus
  /** The stored inputs that have not run yet, the next one last. */
  readonly replays: Recipe[]
  private readonly mutator: Mutator

  constructor(
    private readonly shape: Shape,
    table: ProbeTable,
    secretFilter: SecretFilter,
    stored: readonly string[],
    wanted: readonly number[] = [],
  ) {
    this.corpus = new Corpus(table, shape, secretFilter, new Set(wanted))
    this.mutator = new Mutator(shape, this.corpus)
    const loaded = stored.map((input) => shape.load(JSON.parse(input) as Json))
    this.replays = loaded.filter((recipe) => recipe !== MISFIT).toReversed()
  }

  /** The input with a given number: a mutant of one that was kept, or a new one. */
  draw(draw: Draw, number: number): Recipe {
    if (draw.chance(HINTED_SHARE)) draw.hints = this.corpus.hints
    const mutates = draw.chance(Math.min(MOST_MUTANTS, number / MUTANT_RAMP))
    const mutant = mutates ? this.mutator.next(draw) : MISFIT
    return mutant === MISFIT ? this.shape.draw(draw) : mutant
  }

  /** The corpus as JSON text. */
  save(): string[] {
    return [...this.corpus.recipes, ...this.replays].map((recipe) => JSON.stringify(this.shape.save(recipe)))
  }
}
