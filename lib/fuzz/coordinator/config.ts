import { findConfig } from '../../files/config-file.js'
import { environmentOf } from '../../files/env-files.js'
import { Secrets } from '../../files/secrets.js'
import { shownPath } from '../../files/sources.js'
import { UsageError } from '../../files/usage-error.js'
import { messageOf } from '../../generate/shapes/errors.js'
import { type ParsedOptions, parseOptions, type Settings, withDefaults } from './options.js'
import type { Reaper } from './reaper.js'
import { WorkerProcess } from './worker-process.js'

/** A config imports the user's code, so it is read in a worker too. */
async function readConfig(
  config: string,
  settings: Settings,
  reaper: Reaper,
): Promise<{ options: object; checks?: readonly string[]; entryNames?: readonly string[] }> {
  const { cwd, allow } = settings
  const { added: variables, known } = environmentOf(settings)
  const worker = new WorkerProcess(allow, cwd, reaper)
  try {
    const [{ bundle }, { PreparedFiles }] = await Promise.all([
      import('../compile/bundle.js'),
      import('../compile/prepared.js'),
    ])
    const compiled = await bundle({ modules: [{ module: config }], aliases: {}, cwd }, new PreparedFiles(), 'plain')
    const reply = await worker.ask({ config, bundle: compiled, variables }, () => undefined)
    if (reply.is === 'config' && reply.options) return { ...reply, options: reply.options }
    throw new Error('error' in reply ? reply.error : 'it did not finish loading')
  } catch (error) {
    throw new UsageError(`${shownPath(config, cwd)} could not be loaded: ${new Secrets(known).mask(messageOf(error))}`)
  } finally {
    await worker.close()
  }
}

/** The given options, over those of the config, over the defaults. */
export async function settingsFor(given: ParsedOptions, reaper: Reaper): Promise<Settings> {
  const first = withDefaults(given)
  const config = findConfig(first.cwd, given.config)
  if (config === undefined) return first
  const { options, checks, entryNames } = await readConfig(config, first, reaper)
  const own = parseOptions(options, (name) => `${name} in ${shownPath(config, first.cwd)}`)
  // A budget on the command line replaces the config's whole budget.
  const budget = given.time !== undefined && given.runs === undefined ? { runs: undefined } : {}
  const ignore = [...(own.ignore ?? []), ...(given.ignore ?? [])]
  return {
    ...withDefaults({ ...own, ...budget, ...given, ignore, cwd: first.cwd, config }),
    customChecks: checks,
    entryNames,
  }
}
