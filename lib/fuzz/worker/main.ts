import { watchErrors } from '../../checks/evidence/deliberate.js'
import { messageOf } from '../../generate/shapes/errors.js'
import { rerunInputs } from './confirm/rerun-inputs.js'
import { watchVariables } from './environment/record-and-supply-needs.js'
import { uncaught } from './execute/call-runner.js'
import { noteIdle } from './journal.js'
import { discoverTargets } from './loader/discover-targets.js'
import { ignoreAssets } from './loader/evaluate-bundle.js'
import { readConfig } from './loader/read-config.js'
import type { Order, Reply } from './protocol.js'
import { contain } from './sandbox/block-effects.js'
import { installClock } from './sandbox/fake-timers.js'
import { rememberGlobals } from './sandbox/isolate-globals.js'
import { ModuleSearches, type Send } from './search/open-or-resume-search.js'

/** Turns this process into a worker. `allowed` lists the effects that it may have. */
export function serve(allowed: readonly string[]): void {
  const [post, exit] = [process.send!.bind(process), process.exit.bind(process)]
  const send: Send = (reply) => new Promise((resolve) => post(reply, undefined, undefined, () => resolve()))
  const stray = (error: unknown): void => {
    uncaught.seen = true
    if (uncaught.errors.length === 0) uncaught.errors.push(error)
  }
  let searches: ModuleSearches | undefined
  const answer = (order: Order): Promise<Reply> => {
    if ('config' in order) return readConfig(order)
    if ('discover' in order) return discoverTargets(order.discover)
    if ('rerun' in order) return rerunInputs(order.rerun)
    if (order.job.prepared) searches = new ModuleSearches(order.job.prepared, send)
    return searches!.run(order.job)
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
