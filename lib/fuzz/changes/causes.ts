// Which edits cause a target's differences. Its calls are made again with some of the edits taken back.
import { answerOf } from '../../checks/fault.js'
import { cached, grouped } from '../../generate/shapes/maps.js'
import type { Json } from '../../generate/shapes/stored.js'
import type { Finding } from '../../search/calls/checked-target.js'
import { type Difference, noteLimit, type Progress } from '../../search/progress.js'
import type { Calls, Experiment } from '../coordinator/experiments.js'
import type { Disagreement } from '../worker/protocol.js'
import type { Edit } from './edits.js'
import type { Hunks } from './hunks.js'

/** For one target: the experiments, and their milliseconds. */
const LIMITS = { experiments: 200, time: 20_000 }
/** After so many calls that showed no new cause, it is the half of the change that does not work. */
const MAX_MISSES = 2
const NO_ANSWER: Disagreement = { index: 0 }

/** What the experiments on one target have shown. */
export interface Causes {
  /** A finding whose call ran no changed code has no edits. */
  readonly findings: readonly (readonly [Finding, readonly Edit[]])[]
  /** Edits that ran in a call with a difference, when there was no experiment left to clear them. */
  readonly unsettled: readonly Edit[]
  /** The sites that ran in calls whose difference other edits account for. */
  readonly cleared: readonly number[]
}

const inputOf = ({ input }: Difference): Json => JSON.parse(input) as Json
const without = (all: readonly Edit[], some: readonly Edit[]): Edit[] => all.filter((edit) => !some.includes(edit))

export class CauseFinder {
  private readonly findings: (readonly [Finding, readonly Edit[]])[] = []
  private readonly cleared = new Set<number>()
  private readonly blamed = new Set<Edit>()
  /** The edits that are blamed, and those that they can't be taken back without. */
  private readonly reverted = new Set<Edit>()
  /** The edits that are blamed because the module does not load without them. They stay in every experiment. */
  private readonly needed = new Set<Edit>()
  private readonly results = new Map<string, Promise<Disagreement | undefined>>()
  private readonly deadline = Date.now() + LIMITS.time
  private count = 0

  constructor(
    private readonly hunks: Hunks,
    private readonly progress: Progress,
    private readonly experiment: Experiment,
  ) {}

  private get isSpent(): boolean {
    return this.count >= LIMITS.experiments || Date.now() >= this.deadline
  }

  private noteSpent(): void {
    noteLimit(this.progress, 'Not all its hunks were tried apart, so a harmless one may be called changed.')
  }

  private editsAt(sites: readonly number[] = []): Edit[] {
    return [...new Set(sites.map((site) => this.hunks.editAt(site)))]
  }

  private async run(edits: Iterable<Edit>, calls: Calls): ReturnType<Experiment> {
    if (this.isSpent) {
      this.noteSpent()
      return NO_ANSWER
    }
    this.count += 1
    return this.experiment(
      [...edits].flatMap((edit) => (this.needed.has(edit) ? [] : edit.reversal())),
      calls,
    )
  }

  /** Gives nothing if the call goes as in the old version, once the edits are taken back. */
  private runOne(edits: readonly Edit[], input: Json): ReturnType<Experiment> {
    const numbers = edits.map((edit) => this.hunks.edits.indexOf(edit)).toSorted((a, b) => a - b)
    return cached(this.results, JSON.stringify([numbers, input]), () => this.run(edits, { inputs: [input] }))
  }

  private async restores(edits: readonly Edit[], input: Json): Promise<boolean> {
    return edits.length > 0 && (await this.runOne(edits, input)) === undefined
  }

  /** Edits that give the old answer when they are all taken back, and that have no suspect to spare. */
  private async leastRestoring(suspects: readonly Edit[], input: Json): Promise<Edit[] | undefined> {
    const homes = new Set(suspects.map(({ declaration }) => declaration))
    const { edits } = this.hunks
    // An edit that did not run may still hold the end of a block, or declare a name.
    for (const start of [suspects, edits.filter(({ declaration }) => homes.has(declaration)), edits])
      if (await this.restores(start, input)) return this.narrowed(start, suspects, input)
    return undefined
  }

  /** Edits that need each other, as those of a renamed variable do, can only go together. */
  private async narrowed(start: readonly Edit[], suspects: readonly Edit[], input: Json): Promise<Edit[]> {
    const groups = [
      ...grouped(start, ({ declaration }) => declaration),
      ...this.hunks.byHunk(start),
      ...suspects.map((edit) => [edit]),
    ].filter((group) => group.some((edit) => suspects.includes(edit)))
    let least = [...start]
    for (let size = Infinity; least.length < size;) {
      size = least.length
      for (const group of groups) {
        const rest = without(least, group)
        if (rest.length < least.length && (await this.restores(rest, input))) least = rest
      }
    }
    return least
  }

  /**
   * Adds the edits that work through others, as a new helper does through the line that calls it. Taking one back
   * alters today's answer, and no longer does once those others are taken back too.
   */
  private async withFeeders(causes: readonly Edit[], suspects: readonly Edit[], found: Finding): Promise<Edit[]> {
    for (const edit of without(suspects, causes)) {
      const alone = await this.runOne([edit], found.input)
      if (alone?.found && answerOf(alone.found) === answerOf(found)) continue
      // What runs as the module loads may be needed by others there, and then nothing can clear it.
      const isUntestable =
        alone?.isUnloadable === true && (await this.runOne([...causes, edit], found.input))?.isUnloadable
      if (isUntestable) {
        this.needed.add(edit)
        this.results.clear()
      }
      if (!alone || isUntestable || (await this.restores([...causes, edit], found.input)))
        return this.withFeeders([...causes, edit], suspects, found)
    }
    return [...causes]
  }

  /** The edits to take back, if the experiments tell. */
  private async causesOf(found: Finding, suspects: readonly Edit[]): Promise<Edit[] | undefined> {
    for (const edit of suspects)
      if (await this.restores([edit], found.input)) return this.withFeeders([edit], suspects, found)
    const least = await this.leastRestoring(suspects, found.input)
    return least && this.withFeeders(least, suspects, found)
  }

  /** The search shrinks a call only while it runs the same suspects, harmless ones too. Without those it gets further. */
  private async smallest(found: Finding, causes: readonly Edit[], harmless: readonly Edit[]): Promise<Finding> {
    const { input = found.input } = (await this.run(harmless, { inputs: [found.input], shrinks: true }))?.found ?? {}
    if (JSON.stringify(input) === JSON.stringify(found.input) || !(await this.restores(causes, input))) return found
    const smaller = (await this.runOne([], input))?.found
    return smaller ? { ...smaller, sites: found.sites } : found
  }

  /** Where the experiments tell nothing, each edit that the call ran is blamed. */
  private async settle(found: Finding, isShrunk = true): Promise<void> {
    const suspects = this.editsAt(found.sites)
    const tried = suspects.length > 1 ? await this.causesOf(found, suspects) : undefined
    const causes = tried && !this.isSpent ? tried : suspects
    const ran = suspects.filter((edit) => causes.includes(edit))
    const blamed = ran.length > 0 ? ran : causes
    const harmless = without(suspects, causes)
    const isNews =
      blamed.some((edit) => !this.blamed.has(edit)) && (harmless.length > 0 || !isShrunk) && !found.exhausts
    this.findings.push([isNews ? await this.smallest(found, causes, harmless) : found, blamed])
    for (const edit of blamed) this.blamed.add(edit)
    for (const edit of causes) this.reverted.add(edit)
    for (const site of found.sites ?? []) this.cleared.add(site)
  }

  /** Makes a finding of the first of the inputs that differs on today's code. */
  private async settleFirst(inputs: readonly Json[], { sites }: Difference): Promise<void> {
    this.count += 1
    const { found } = (await this.experiment([], { inputs })) ?? {}
    if (found) await this.settle({ ...found, sites }, false)
  }

  private open(differences: readonly Difference[]): Difference[] {
    return differences.filter(({ sites }) => this.editsAt(sites).some((edit) => !this.blamed.has(edit)))
  }

  /** Another edit may cause a difference that never became a finding. Gives those that there was no time for. */
  private async settleOthers(differences: readonly Difference[]): Promise<Difference[]> {
    let left = this.open(differences)
    while (left.length > 0 && !this.isSpent) {
      const inputs = left.map(inputOf)
      const { index = left.length, found } = (await this.run(this.reverted, { inputs, shrinks: true })) ?? {}
      for (const { sites } of left.slice(0, index)) for (const site of sites) this.cleared.add(site)
      if (index < left.length) await this.settleFirst([...(found ? [found.input] : []), inputs[index]], left[index])
      left = this.open(left.slice(index + 1))
    }
    return left
  }

  /** An edit may work only together with one that is blamed. Then taking back all the others alters a difference. */
  private async settleJoint(differences: readonly Difference[]): Promise<void> {
    let left = this.open(differences)
    for (let misses = 0; left.length > 0 && misses < MAX_MISSES && !this.isSpent;) {
      const others = without(this.hunks.edits, [...this.reverted])
      const calls = { inputs: left.map(inputOf), answers: left.map(({ answer }) => answer) }
      const { index } = (await this.run(others, calls)) ?? {}
      if (index === undefined) return
      const { size } = this.blamed
      await this.settleFirst([calls.inputs[index]], left[index])
      if (this.blamed.size === size) misses += 1
      left = this.open(left.slice(index + 1))
    }
    await this.settleUntried(left)
  }

  /** Where the others can't be taken back at once, each gets a trial on one call that ran it. */
  private async settleUntried(differences: readonly Difference[]): Promise<void> {
    const isTried = (edit: Edit): boolean => this.findings.some(([{ sites }]) => this.editsAt(sites).includes(edit))
    for (const each of differences)
      if (!this.isSpent && !this.editsAt(each.sites).every(isTried)) await this.settleFirst([inputOf(each)], each)
  }

  async find(): Promise<Causes> {
    const { findings, comparisons } = this.progress
    for (const found of findings) await this.settle(found)
    const left = await this.settleOthers(comparisons.differences)
    if (left.length > 0) this.noteSpent()
    await this.settleJoint(comparisons.differences)
    return {
      findings: this.findings,
      cleared: [...this.cleared],
      unsettled: this.editsAt(left.flatMap(({ sites }) => sites)),
    }
  }
}
