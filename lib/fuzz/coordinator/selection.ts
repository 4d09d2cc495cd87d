import { findInputs } from '../../files/sources.js'
import type { ModuleNode } from '../../reflect/graph/module-graph.js'
import { reflected } from '../../reflect/cached.js'
import type { Hunks } from '../changes/hunks.js'
import type { Settings } from './options.js'

/** A module, with the version that it is compared with, if there is one. Their targets are in the same order. */
export interface Compared extends ModuleNode {
  readonly earlier?: {
    readonly module: ModuleNode
    readonly cwd: string
    readonly pinned?: Readonly<Record<string, string>>
  }
  /** Its targets are those of the old version, which the new one lacks. */
  readonly isGone?: boolean
}

/** What a run is about. */
export interface Selection {
  readonly modules: readonly Compared[]
  readonly files: readonly string[]
  /** It follows from what has changed, so it may well be empty. */
  readonly mayBeEmpty?: boolean
  /** For `diff`: the changed code. */
  readonly hunks?: Hunks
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
    import('../changes/changed-files.js'),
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
