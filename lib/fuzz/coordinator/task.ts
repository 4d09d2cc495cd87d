import picomatch from 'picomatch'
import { unknownCheck } from '../../checks/index.js'
import { digest } from '../../files/fingerprints.js'
import { shownPath } from '../../files/sources.js'
import { UsageError } from '../../files/usage-error.js'
import { didYouMean } from '../../generate/text/nearest.js'
import type { ModuleNode } from '../../reflect/graph/module-graph.js'
import { type Progress, startingProgress } from '../../search/progress.js'
import { kindOf } from '../../targets/index.js'
import type { Endings } from '../worker/protocol.js'
import { DEFAULT_RUNS, type Settings } from './options.js'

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

/** One target, and how far it has got. */
export interface Task {
  readonly module: Compared
  readonly index: number
  readonly file: string
  readonly name: string
  /** Its own random stream, whatever other targets there are. */
  readonly hash: number
  readonly throws: readonly string[]
  readonly endings: Endings
  progress: Progress
  state: 'waiting' | 'running' | 'finished'
  /** The milliseconds that it has had, cut to a quarter each time it finds something new. The lowest goes next. */
  stale: number
  /** The time that workers have spent on it. */
  seconds: number
  /** The journal's key at each death of its worker. */
  readonly deaths: string[]
}

const DEFAULT_SLOW_RUNS = 100

export const defaultRunsOf = ({ module, index }: Task): number =>
  kindOf(module.targets[index]).isSlow ? DEFAULT_SLOW_RUNS : DEFAULT_RUNS

const matches = (patterns: readonly string[], name: string): boolean =>
  patterns.includes(name) || picomatch.isMatch(name, [...patterns], { dot: true })

function taskOf(module: Compared, index: number, { cwd, skip = [], throws = [] }: Settings): Task {
  const { name, skip: marked } = module.targets[index]
  const file = shownPath(module.module, cwd)
  const obstacle = marked ?? (matches(skip, name) ? 'listed under skip in the config' : undefined)
  const progress = startingProgress()
  progress.remarks.obstacle = obstacle
  return {
    module,
    index,
    file,
    name,
    endings: {},
    stale: 0,
    seconds: 0,
    deaths: [],
    hash: Number.parseInt(digest(`${file} ${name}`).slice(0, 8), 16),
    throws: throws.flatMap(([pattern, errors]) => (matches([pattern], name) ? errors : [])),
    progress,
    state: obstacle === undefined && !module.isGone ? 'waiting' : 'finished',
  }
}

function checkTags(tasks: readonly Task[], { ignore = [], customChecks = [], cwd }: Settings): void {
  const problemIn = (names: readonly string[]): string | undefined =>
    names.map((name) => unknownCheck(name, customChecks)).find(Boolean)
  if (problemIn(ignore)) throw new UsageError(problemIn(ignore))
  for (const { module, index } of tasks.filter((task) => !task.module.isGone)) {
    const { badTag, ignore: own = [], position, name } = module.targets[index]
    const problem = badTag ?? problemIn(own)
    if (problem) throw new UsageError(`${shownPath(position.file, cwd)}:${position.line}, at ${name}: ${problem}`)
  }
}

/** The targets that a run is about, before it is split into shards. */
export function selectTasks(
  modules: readonly Compared[],
  mayBeEmpty: boolean | undefined,
  inputs: readonly string[],
  settings: Settings,
): Task[] {
  const all = modules.flatMap((module) => module.targets.map((_, index) => taskOf(module, index, settings)))
  if (all.length === 0 && !mayBeEmpty)
    throw new UsageError(`No target in ${inputs.join(', ')}: nothing there exports a function or a class with methods.`)
  checkTags(all, settings)
  const { only } = settings
  const unmatched = only?.find((pattern) => !all.some(({ name }) => matches([pattern], name)))
  if (unmatched !== undefined && !mayBeEmpty)
    throw new UsageError(
      `No target is named ${unmatched}.${didYouMean(
        unmatched,
        all.map(({ name }) => name),
      )}`,
    )
  return only ? all.filter(({ name }) => matches(only, name)) : all
}
