import { findInputs } from '../../files/sources.js'
import { reflected } from '../../reflect/cached.js'
import type { Changes } from '../../report/hunks.js'
import { type FileProbes, ProbeTable } from '../../search/guidance/probes.js'
import type { ChangedSite } from '../worker/execute/changed-code-counts.js'
import type { PreparedModule } from '../worker/protocol.js'
import type { Experiments } from './experiments.js'
import type { Settings } from './options.js'
import type { Compared, Task } from './task.js'

/** What `diff` adds to a run. */
export interface Comparison {
  /** The modules that do not compile, though their old versions do. */
  readonly broken: Set<Compared>
  readonly newFiles: ReadonlySet<FileProbes>
  /** Hears of a module's two versions, and gives the changed code that the search is to steer for. */
  between(module: Compared, now: PreparedModule, old: PreparedModule): { differing: number[]; sites: ChangedSite[] }
  /** Those that hold changed code come first, so that a run which is cut short has compared what matters. */
  inOrder(tasks: readonly Task[]): Task[]
  /** Gives each target its findings by hunk, and returns what the report says of the hunks and the files. */
  settle(tasks: readonly Task[], table: ProbeTable, settings: Settings, experiments: Experiments): Promise<Changes>
}

/** What a run is about. */
export interface Selection {
  readonly modules: readonly Compared[]
  readonly files: readonly string[]
  /** It follows from what has changed, so it may well be empty. */
  readonly mayBeEmpty?: boolean
  readonly comparison?: Comparison
}

export type Select = (
  inputs: readonly string[],
  settings: Settings,
  warn: (message: string) => void,
) => Promise<Selection>

export const selectInputs: Select = async (inputs, { cwd, changed }, warn) => {
  if (changed === undefined) {
    const found = findInputs(inputs, cwd)
    return { files: found.files, modules: await reflected(found, { cwd, warn }) }
  }
  const [{ Commit }, { changedSince }] = await Promise.all([
    import('../../files/git.js'),
    import('../../files/changed-files.js'),
  ])
  const {
    affected: files,
    reached,
    all,
  } = changedSince(new Commit(changed, cwd, '--changed'), inputs, cwd, {
    followsTypes: true,
  })
  const modules = files.length > 0 ? await reflected({ files, reached, packages: [] }, { cwd, warn }) : []
  return { files: all, modules, mayBeEmpty: true }
}
