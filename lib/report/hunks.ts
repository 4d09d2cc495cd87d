import { isObject } from '../generate/descriptors/codec.js'
import { grouped } from '../generate/shapes/maps.js'
import { common } from './lines.js'

/** A run of changed lines that can be executed, numbered as in the new version. A deletion has the line after it. */
export interface Hunk {
  readonly file: string
  readonly from: number
  readonly to: number
  /** `same` means that all its changed code ran, and no difference showed. */
  readonly status: 'changed' | 'same' | 'unreached'
}

/** What one run saw of a hunk. Shards may each run a part of it. */
export interface HunkEvidence extends Omit<Hunk, 'status'> {
  readonly isChanged: boolean
  /** The numbers of its changed tokens that did not run. */
  readonly missed: readonly number[]
}

/** What a report of `diff` has besides its targets. */
export interface Changes {
  readonly hunks?: readonly Hunk[]
  /** Changed files that a target may depend on, and that were not compared. */
  readonly notFollowed?: readonly string[]
  /** With `--strict`: an unreached hunk or a file that was not followed fails the run. */
  readonly strict?: true
  /** With `--shard`, for `merge`. */
  readonly hunkEvidence?: readonly HunkEvidence[]
}

export const sortHunks = (all: readonly HunkEvidence[]): HunkEvidence[] =>
  all.toSorted((a, b) => Number(a.file > b.file) - Number(a.file < b.file) || a.from - b.from)

export const hunkOf = ({ file, from, to, isChanged, missed }: HunkEvidence): Hunk => ({
  file,
  from,
  to,
  status: isChanged ? 'changed' : missed.length > 0 ? 'unreached' : 'same',
})

export const failsStrictly = ({ strict, hunks = [], notFollowed = [] }: Changes): boolean =>
  strict === true && (notFollowed.length > 0 || hunks.some(({ status }) => status === 'unreached'))

const isEvidence = (each: unknown): boolean => isObject(each) && Array.isArray(each.missed)

/** What any shard ran or followed counts. Reports of `fuzz`, and those of earlier releases, give nothing. */
export function joinChanges(shards: readonly Changes[]): Changes {
  if (!shards.every(({ hunkEvidence, notFollowed }) => Array.isArray(hunkEvidence) && Array.isArray(notFollowed)))
    return {}
  const all = shards.flatMap(({ hunkEvidence }) => hunkEvidence!).filter(isEvidence)
  const joined = grouped(all, ({ file, from }) => `${file}:${from}`).map((views) => ({
    ...views.at(-1)!,
    isChanged: views.some(({ isChanged }) => isChanged),
    missed: common(views.map(({ missed }) => missed)),
  }))
  return {
    hunks: sortHunks(joined).map(hunkOf),
    notFollowed: common(shards.map(({ notFollowed }) => notFollowed!)),
    strict: shards[0].strict,
  }
}
