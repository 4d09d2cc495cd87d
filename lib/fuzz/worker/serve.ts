import { watchErrors } from '../../checks/evidence/deliberate.js'
import { isObject, once } from '../../generate/descriptors/codec.js'
import { valueAt } from '../../reflect/graph/graph.js'
import { lookupOf } from '../../generate/registry/lookup.js'
import { entriesOf, type Registry } from '../../generate/registry/registry.js'
import { isGenerationError, messageOf } from '../../generate/shapes/errors.js'
import { customChecks } from '../../checks/custom.js'
import { CHECKS } from '../../checks/index.js'
import { Guesses } from '../../search/calls/guesses.js'
import { installClock } from './clock.js'
import { contain } from './containment.js'
import { note, noteIdle } from './journal.js'
import { ignoreAssets, Program } from './program.js'
import { settled } from './waiting.js'
import { watchVariables } from './absences.js'
import { rememberGlobals } from './globals.js'
import { Secrets } from '../../files/secrets.js'
import { Discretion } from '../../search/guidance/discretion.js'
import { Broken, Unloadable } from './loading.js'
import { type Job, type Order, publicTextOf, type Reply, type Work } from './protocol.js'
import { type EndingLog, Runner, uncaught } from './runner.js'
import { Session } from './session.js'

type Send = (reply: Reply) => Promise<void>

const MAX_SESSIONS = 24

/** One module's programs, and the sessions that may be asked to go on. */
class ModuleHost {
  private readonly instrumented: () => Program[]
  private readonly plain: () => Program[]
  private readonly discretion: () => Discretion
  private readonly sessions = new Map<number, { session: Session; log: EndingLog }>()

  constructor(
    private readonly work: Work,
    private readonly send: Send,
  ) {
    const versions = work.earlier ? [work, work.earlier.work] : [work]
    this.instrumented = once(() => versions.map(({ instrumented, module }) => new Program(instrumented, module.module)))
    this.discretion = once(() => {
      const secrets = new Secrets(work.known)
      secrets.spare(publicTextOf(work))
      return new Discretion(secrets, this.instrumented()[0].table)
    })
    this.plain = once(() => versions.map(({ plain, module }) => new Program(plain, module.module)))
  }

  private async open({
    target: index,
    throws,
    progress,
    endings,
    deaths,
  }: Job): Promise<{ session: Session; log: EndingLog }> {
    const { work, send } = this
    const declared = work.module.targets[index]
    const target = { ...declared, throws: [...declared.throws, ...throws] }
    const log: EndingLog = {
      endings,
      stalled: (key, cause) => {
        endings[key] = cause
        void send({ is: 'stall', key, cause })
      },
      // Keeping numbers small any sooner would change the inputs, and the one that ended a worker would never be reported.
      met: (key) => void (progress.wasSlow ||= deaths.includes(key)),
    }
    const discretion = this.discretion()
    const guesses = new Guesses(progress.laws)
    const runner = await Runner.open(this.instrumented(), { work, target, log, discretion, guesses })
    const openPlain = (): Promise<Runner> =>
      Runner.open(this.plain(), { work, target, log, discretion, guesses, standIns: runner.subject.standIns })
    return {
      log,
      session: new Session(runner, openPlain, progress, (saved) => send({ is: 'checkpoint', progress: saved })),
    }
  }

  async run(job: Job): Promise<Reply> {
    const { progress, target } = job
    try {
      const known = this.sessions.get(target)
      const isCurrent =
        known?.session.progress.next === progress.next && known.session.progress.calls === progress.calls
      const opened = isCurrent ? known : await this.open(job)
      this.sessions.delete(target)
      const gained = await opened.session.run({ ...job, endings: opened.log.endings })
      if (!opened.session.isFinished && job.deadline < Infinity) this.sessions.set(target, opened)
      if (this.sessions.size > MAX_SESSIONS) this.sessions.delete(this.sessions.keys().next().value!)
      return { is: 'done', progress: opened.session.snapshot(), gained, finished: opened.session.isFinished }
    } catch (error) {
      if (error instanceof Unloadable) {
        const blocked = error.effect ? [error.effect] : []
        const ended = { ...progress, blocked, isLacking: true, obstacle: error.message }
        return { is: 'done', gained: false, finished: true, progress: ended }
      }
      const obstacle = isGenerationError(error) ? error.message : `Its arguments could not be made: ${messageOf(error)}`
      const brokenAt = error instanceof Broken ? error.location : undefined
      return { is: 'done', gained: false, finished: true, progress: { ...progress, obstacle, brokenAt } }
    }
  }
}

async function readConfig({ config, bundle, variables }: Extract<Order, { config: string }>): Promise<Reply> {
  try {
    note('config', 20_000)
    Object.assign(process.env, variables)
    const found = valueAt(await settled(new Program(bundle, config).instantiate().load(config), 20_000), ['default'])
    if (!isObject(found))
      return { is: 'config', error: 'its default export must be an object, such as `export default { runs: 500 }`' }
    const { registry, checks = [], ...options } = found
    const entryNames = registry === undefined ? [] : lookupOf(entriesOf(registry as Registry)).names
    const names = customChecks(checks, CHECKS, String).map(({ name }) => name)
    return {
      is: 'config',
      checks: names,
      entryNames,
      options: JSON.parse(JSON.stringify(options)) as Record<string, unknown>,
    }
  } catch (error) {
    return { is: 'config', error: messageOf(error) }
  }
}

/** Turns this process into a worker. `allowed` lists the effects that it may have. */
export function serve(allowed: readonly string[]): void {
  const [post, exit] = [process.send!.bind(process), process.exit.bind(process)]
  const send: Send = (reply) => new Promise((resolve) => post(reply, undefined, undefined, () => resolve()))
  const stray = (error: unknown): void => {
    uncaught.seen = true
    if (uncaught.errors.length === 0) uncaught.errors.push(error)
  }
  let host: ModuleHost | undefined
  const answer = (order: Order): Promise<Reply> => {
    if ('config' in order) return readConfig(order)
    if (order.job.work) host = new ModuleHost(order.job.work, send)
    return host!.run(order.job)
  }
  Error.stackTraceLimit = 24
  watchErrors()
  contain(allowed)
  installClock()
  ignoreAssets()
  rememberGlobals(watchVariables())
  noteIdle()
  process
    .on('uncaughtException', stray)
    .on('unhandledRejection', stray)
    .on('disconnect', () => exit(0))
  process.on('message', (order: Order) => {
    void answer(order)
      .catch((error: unknown): Reply => ({ is: 'broken', error: messageOf(error) }))
      .then((reply) => (noteIdle(), send(reply)))
  })
}
