import { shownPath, slashed } from '../../files/sources.js'
import type { Span } from '../../reflect/graph/module-graph.js'
import { type Range, rangesMissed, type Statement, statementsOf } from '../../report/lines.js'
import type { FileProbes, ProbeTable } from '../../search/guidance/probes.js'
import type { Task } from './task.js'

interface Place {
  readonly line: number
  readonly column: number
}

const compare = (a: Place, b: Place): number => a.line - b.line || a.column - b.column
const endOf = ({ endLine = 0, endColumn = 0 }: Statement): Place => ({ line: endLine, column: endColumn })
const isWithin = (place: Place, from: Place, to: Place): boolean => compare(from, place) <= 0 && compare(place, to) < 0

/** How much of a target's own code its calls ran. */
export interface Reach {
  readonly unreached: readonly Range[]
  /** Why a pass would show little, if most of it never ran. */
  readonly shortfall?: string
  /** The same words, if less of it never ran, but one guard turned every call away. */
  readonly note?: string
}

/** Tells how much of each target ran. */
export class Reaches {
  private readonly files: ReadonlyMap<string, FileProbes>
  private readonly statements = new Map<FileProbes, Statement[]>()

  constructor(
    private readonly table: ProbeTable,
    private readonly cwd: string,
  ) {
    this.files = new Map(table.files.map((each) => [slashed(each.file), each]))
  }

  /** The statements of the functions that are written in a declaration. */
  private ownOf({ file, from, to }: Span): Statement[] {
    const probes = this.files.get(file)
    if (!probes) return []
    if (!this.statements.has(probes)) this.statements.set(probes, statementsOf(probes))
    return this.statements.get(probes)!.filter((each) => each.owner >= 0 && isWithin(each, from, to))
  }

  /** The statement that ran and did not lead on to this one, or the function that holds it and was never called. */
  private obstacleOf(statement: Statement, ran: ReadonlySet<number>, known: Map<number, number>): number {
    let id = statement.id
    for (let { after } = this.table.at(id); after !== undefined && !ran.has(after); { after } = this.table.at(id)) {
      if (known.has(after)) return known.get(after)!
      id = after
    }
    const { kind, after } = this.table.at(id)
    return kind === 'function' || after === undefined ? id : after
  }

  /** Calls stop within a `try` or a block at its last condition. */
  private placeOf(id: number, own: readonly Statement[], ran: ReadonlySet<number>): Place {
    const outer = own.find((each) => each.id === id)
    if (!outer || outer.isCondition) return this.table.at(id)
    const inner = own.filter(
      (each) => ran.has(each.id) && each.owner === outer.owner && isWithin(each, outer, endOf(outer)),
    )
    const last = inner.at(-1)!
    return inner.find((each) => each.isCondition && isWithin(last, each, endOf(each))) ?? last
  }

  private shortfallOf(file: string, own: readonly Statement[], ran: ReadonlySet<number>): Omit<Reach, 'unreached'> {
    const missed = own.filter(({ id }) => !ran.has(id))
    if (missed.length === 0) return {}
    const obstacles = new Map<number, number>()
    const counts = new Map<number, number>()
    for (const statement of missed) {
      const id = this.obstacleOf(statement, ran, obstacles)
      obstacles.set(statement.id, id)
      counts.set(id, (counts.get(id) ?? 0) + 1)
    }
    const [[worst]] = [...counts].toSorted(([, a], [, b]) => b - a)
    const guard = own.find(({ id, isCondition }) => id === worst && isCondition)
    const behind = missed.filter(
      (each) => guard && obstacles.get(each.id) === worst && compare(each, endOf(guard)) >= 0,
    )
    // In a short handler, what comes before the guard and the guard's own answer can be half of the statements.
    const isTurnedAway = behind.length > 1 && behind.length * 3 >= own.length
    const isMost = missed.length * 2 > own.length
    if (!isMost && !isTurnedAway) return {}
    const isFunction = (id: number): boolean => this.table.at(id).kind === 'function'
    const where = isFunction(worst)
      ? `The function at ${file}:${this.table.at([...counts.keys()].find(isFunction)!).line} was never called.`
      : `No call got past ${file}:${this.placeOf(worst, own, ran).line}.`
    return { [isMost ? 'shortfall' : 'note']: `${missed.length} of its ${own.length} statements never ran. ${where}` }
  }

  of({ module, index, progress }: Task): Reach {
    const { span } = module.targets[index]
    if (!span) return { unreached: [] }
    const [file, own, ran] = [shownPath(span.file, this.cwd), this.ownOf(span), new Set(progress.coverage.ran)]
    return { unreached: rangesMissed(file, own, ran), ...this.shortfallOf(file, own, ran) }
  }
}
