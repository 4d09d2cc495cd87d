import { Secrets } from '../../../files/secrets.js'
import { once } from '../../../generate/descriptors/codec.js'
import { isGenerationError, messageOf } from '../../../generate/shapes/errors.js'
import { Guesses } from '../../../search/calls/guesses.js'
import { SecretFilter } from '../../../search/guidance/secret-filter.js'
import { type EndingLog, Runner } from '../execute/call-runner.js'
import { Executable } from '../loader/evaluate-bundle.js'
import { Broken, Unloadable } from '../loader/load-errors.js'
import { type Job, type PreparedModule, publicTextOf, type Reply } from '../protocol.js'
import { TargetSearch } from './target-search.js'

export type Send = (reply: Reply) => Promise<void>

const MAX_SEARCHES = 24

/** One module's bundles, and the searches of its targets that may be asked to go on. */
export class ModuleSearches {
  private readonly instrumented: () => Executable[]
  private readonly plain: () => Executable[]
  private readonly secretFilter: () => SecretFilter
  private readonly searches = new Map<number, { search: TargetSearch; log: EndingLog }>()

  constructor(
    private readonly prepared: PreparedModule,
    private readonly send: Send,
  ) {
    const versions = prepared.earlier ? [prepared, prepared.earlier.prepared] : [prepared]
    this.instrumented = once(() =>
      versions.map(({ instrumented, module }) => new Executable(instrumented, module.module)),
    )
    this.secretFilter = once(() => {
      const secrets = new Secrets(prepared.known)
      secrets.spare(publicTextOf(prepared))
      return new SecretFilter(secrets, this.instrumented()[0].table)
    })
    this.plain = once(() => versions.map(({ plain, module }) => new Executable(plain, module.module)))
  }

  private async open({
    target: index,
    throws,
    progress,
    endings,
    deaths,
  }: Job): Promise<{ search: TargetSearch; log: EndingLog }> {
    const { prepared, send } = this
    const declared = prepared.module.targets[index]
    const target = { ...declared, throws: [...declared.throws, ...throws] }
    const log: EndingLog = {
      endings,
      stalled: (key, cause) => {
        endings[key] = cause
        void send({ is: 'stall', key, cause })
      },
      // Keeping numbers small any sooner would change the inputs, and the one that ended a worker would never be reported.
      met: (key) => void (progress.counts.wasSlow ||= deaths.includes(key)),
    }
    const secretFilter = this.secretFilter()
    const guesses = new Guesses(progress.inputs.laws)
    const runner = await Runner.open(this.instrumented(), { prepared, target, log, secretFilter, guesses })
    const openPlain = (): Promise<Runner> =>
      Runner.open(this.plain(), { prepared, target, log, secretFilter, guesses, standIns: runner.checked.standIns })
    return {
      log,
      search: new TargetSearch(runner, openPlain, progress, (saved) => send({ is: 'checkpoint', progress: saved })),
    }
  }

  async run(job: Job): Promise<Reply> {
    const { progress, target } = job
    try {
      const known = this.searches.get(target)
      const isCurrent =
        known?.search.progress.counts.next === progress.counts.next &&
        known.search.progress.counts.calls === progress.counts.calls
      const opened = isCurrent ? known : await this.open(job)
      this.searches.delete(target)
      const gained = await opened.search.run({ ...job, endings: opened.log.endings })
      if (!opened.search.isFinished && job.deadline < Infinity) this.searches.set(target, opened)
      if (this.searches.size > MAX_SEARCHES) this.searches.delete(this.searches.keys().next().value!)
      return { is: 'done', progress: opened.search.snapshot(), gained, finished: opened.search.isFinished }
    } catch (error) {
      const { remarks, comparisons } = progress
      if (error instanceof Unloadable) {
        const blocked = error.effect ? [error.effect] : []
        Object.assign(remarks, { blocked, hasUnmetNeed: true, needsDom: error.need?.isDom, obstacle: error.message })
      } else
        remarks.obstacle = isGenerationError(error)
          ? error.message
          : `Its arguments could not be made: ${messageOf(error)}`
      if (error instanceof Broken) comparisons.brokenAt = error.location
      return { is: 'done', gained: false, finished: true, progress }
    }
  }
}
