import type { Severity } from '../checks/severity.js'
import type { FileBranches } from './branches.js'
import { type Changes, failsStrictly } from './hunks.js'
import type { FileLines, Range } from './lines.js'

/** Later releases add kinds. */
type FindingKind =
  | 'crash'
  | 'hang'
  | 'memory'
  | 'exit'
  | 'bad-return'
  | 'nan'
  | 'pollution'
  | 'mutation'
  | 'slow'
  | 'garbage'
  | 'example'
  | 'law'
  | 'changed'
  | (string & {})

export interface FindingReport {
  readonly kind: FindingKind
  /** The name of the check that made it. A report of the first release has none. */
  readonly check?: string
  /** Tells it apart from the check's other findings for the same target. */
  readonly cause?: string
  readonly severity: Severity
  readonly message: string
  /** `file:line:column` of the first frame in the user's own source. */
  readonly location: string
  /** Source text that reproduces the finding. */
  readonly call: string
  /** For a change: what each version does, as source text such as `""` or `throws RangeError`. */
  readonly before?: string
  readonly after?: string
  /** For a change: ids of the edits that it is put down to, which stay the same when the code moves. */
  readonly edits?: readonly string[]
  /** Why it is only a warning. */
  readonly because?: string
  /** Where a caller gets data from a request or a file that it passes on, such as `req.body at src/routes.ts:12`. */
  readonly wayIn?: string
  /** The baseline holds it, so it does not fail the run. */
  readonly accepted?: true
}

export interface TargetReport {
  readonly file: string
  /** A method is `Class.method`. */
  readonly name: string
  readonly line: number
  readonly signature: string
  readonly status: 'passed' | 'failed' | 'skipped' | 'inconclusive'
  /** Why it is skipped or inconclusive. */
  readonly reason?: string
  readonly calls: number
  /** The calls that it refused on purpose. */
  readonly rejected: number
  /** How many of its calls came from the project's tests, examples and README. */
  readonly seeds?: number
  readonly findings: readonly FindingReport[]
  /** Of the branches in the functions that it entered, how many it took. */
  readonly coverage: { readonly covered: number; readonly total: number }
  /** The lines of its own that never ran. */
  readonly unreached?: readonly Range[]
  /** What was not tried, such as an optional field that nothing generates. */
  readonly notes?: readonly string[]
  /** For a target with findings: the other targets whose calls entered it. */
  readonly callers?: readonly string[]
}

/** What `arbitype fuzz --json` prints. */
export interface Report extends Changes {
  readonly version: 1
  readonly seed: number
  /** For `diff`: what the code was compared with. */
  readonly base?: string
  /** With `--shard`. `run` is the same for the shards that belong together. */
  readonly shard?: { readonly index: number; readonly count: number; readonly run: string }
  /** Of the lines of the input files on which a statement starts, how many ran. */
  readonly lines?: { readonly ran: number; readonly total: number }
  readonly targets: readonly TargetReport[]
  /** With `--shard`, for `merge`: the time of each target. Other reports leave it out, so that they repeat exactly. */
  readonly seconds?: Seconds
  /** With `--shard`, for `merge --html`. */
  readonly branches?: readonly FileBranches[]
  /** With `--shard`, for `merge`. */
  readonly linesByFile?: readonly FileLines[]
}

/** What a report needs for people to read it. */
export interface Surroundings {
  readonly cwd: string
  /** The words of the command that a repeat of the run needs too. */
  readonly words: readonly string[]
  /** Warnings fail the run, so none is folded. */
  readonly strict?: boolean
  /** Hides secrets in the lines of source that are shown. */
  readonly mask: (text: string) => string
}

/** By `idOf` a target. */
export type Seconds = Readonly<Record<string, number | undefined>>

export const idOf = ({ file, name }: Pick<TargetReport, 'file' | 'name'>): string => `${file} ${name}`

export const STATUSES = ['passed', 'failed', 'skipped', 'inconclusive'] as const

export const fails = ({ severity, accepted }: FindingReport, strict: boolean): boolean =>
  !accepted && (strict || severity === 'error')

export const graded = (target: TargetReport, strict: boolean): TargetReport =>
  target.findings.some((finding) => fails(finding, strict))
    ? { ...target, status: 'failed', reason: undefined }
    : target

/** One shard may well get only targets that can't be called, so that is for the merged report to judge. */
export const calledNothing = ({ targets, shard }: Report): boolean =>
  !shard &&
  targets.length > 0 &&
  // A module that no longer loads is an answer, though it allows no call.
  !targets.some(({ findings }) => findings.some(({ kind }) => kind === 'changed')) &&
  targets.every(({ calls, status }) => calls === 0 && (status === 'skipped' || status === 'inconclusive'))

export const exitStatusOf = (report: Report): number =>
  calledNothing(report) ? 2 : report.targets.some(({ status }) => status === 'failed') || failsStrictly(report) ? 1 : 0

const compare = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0)

/** A package's declarations lie in many files, so their lines give no order. */
const placeOf = ({ file, line }: TargetReport): number => (/\.[cm]?[jt]sx?$/.test(file) ? line : 0)

export const sortTargets = (targets: readonly TargetReport[]): TargetReport[] =>
  targets.toSorted((a, b) => compare(a.file, b.file) || placeOf(a) - placeOf(b) || compare(a.name, b.name))
