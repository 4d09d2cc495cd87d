import { changed } from '../checks/changed.js'
import { checkNamed } from '../checks/index.js'
import { existsSync } from 'node:fs'
import { resolve } from 'node:path'
import { writeAtomically } from '../files/atomic.js'
import { UsageError } from '../files/usage-error.js'
import type { FindingReport, TargetReport } from './report.js'
import { sourceAt } from './source-line.js'
import { type Format, hasTexts, isListOf, printStored, readStored } from '../search/store/stored-formats.js'

/** A finding without its line number: the text of its line stands in for that, and moves with the code. */
interface Accepted {
  readonly file: string
  readonly name: string
  readonly kind: string
  readonly source: string
  /** Where the kind does not say it all. */
  readonly check?: string
  readonly cause?: string
  /** For a change: the ids of its edits, if it ran any. A change of an earlier release has no such list. */
  readonly edits?: readonly string[]
}

const isEntry = (each: unknown): boolean =>
  hasTexts(each, ['file', 'name', 'kind', 'source']) && (each.edits === undefined || Array.isArray(each.edits))

const BASELINE: Format<{ readonly findings: readonly Accepted[] }> = {
  name: 'arbitype-baseline',
  version: 1,
  holds: (content): content is never => isListOf(content.findings, isEntry),
}

function keyOf({ file, name, kind, source, check = kind, cause = '' }: Accepted): string {
  const { acceptedBy = 'target' } = checkNamed(check)
  // Whether a runaway ends as a hang or at the heap limit, and in which loop, depends on the machine.
  const identity =
    acceptedBy === 'runaway' ? [] : [check, { line: source, cause, target: '' }[acceptedBy].replace(/\s/g, '')]
  return JSON.stringify([file, name, ...identity])
}

/** Changes that no call shows. An entry for a call's change never covered them. */
const UNCALLED = new Set(['gone', 'signature', 'load'])

const keysOf = (entry: Accepted): readonly string[] => (entry.edits?.length ? entry.edits : [keyOf(entry)])
const functionOf = ({ file, name }: Accepted): string => JSON.stringify([file, name])
const isOfACall = ({ kind, cause = '' }: Accepted): boolean => kind === changed.name && !UNCALLED.has(cause)

/** The findings that a team has accepted for now. */
export class Baseline {
  static open(name: string, cwd: string): Baseline {
    if (!existsSync(resolve(cwd, name))) return new Baseline(name, cwd, undefined)
    const found = readStored(resolve(cwd, name), BASELINE)
    if (found.problem !== undefined)
      throw new UsageError(`The baseline ${name} ${found.problem}. Restore it, or delete it to record a new one.`)
    return new Baseline(name, cwd, found.content.findings)
  }

  private constructor(
    private readonly name: string,
    private readonly cwd: string,
    private readonly accepted: readonly Accepted[] | undefined,
  ) {}

  get isNew(): boolean {
    return this.accepted === undefined
  }

  /** Marks the findings that it holds. A new baseline takes them all, if `record` allows. */
  apply(
    targets: readonly TargetReport[],
    record: boolean,
    tell: (message: string) => void,
    mask: (text: string) => string,
  ): TargetReport[] {
    const entryOf = (
      { file, name }: TargetReport,
      { kind, check, cause, location, edits }: FindingReport,
    ): Accepted => ({
      file,
      name,
      kind,
      check: check === kind ? undefined : check,
      cause,
      edits: kind === changed.name ? (edits ?? []) : undefined,
      source: mask(sourceAt(location, this.cwd)?.text.trim().slice(0, 200) ?? ''),
    })
    const findings =
      this.accepted ?? (record ? targets.flatMap((target) => target.findings.map((each) => entryOf(target, each))) : [])
    if (!this.accepted && record) {
      writeAtomically(resolve(this.cwd, this.name), printStored(BASELINE, { findings }))
      tell(
        `Recorded ${findings.length} finding${findings.length === 1 ? '' : 's'} in ${this.name}. From now on only others fail.`,
      )
    }
    const keys = new Set(findings.flatMap((each) => keysOf({ ...each, source: mask(each.source) })))
    const functions = new Set(findings.filter((each) => isOfACall(each) && !each.edits).map(functionOf))
    const isWhollyAccepted = (entry: Accepted): boolean => isOfACall(entry) && functions.has(functionOf(entry))
    if (targets.some((target) => target.findings.some((each) => isWhollyAccepted(entryOf(target, each)))))
      tell(
        `${this.name} is from an earlier release, and accepts every change in the functions that it names. Delete it and record it again, to accept only today's hunks.`,
      )
    const isAccepted = (entry: Accepted): boolean =>
      isWhollyAccepted(entry) || keysOf(entry).every((key) => keys.has(key))
    return targets.map((target) => ({
      ...target,
      findings: target.findings.map((finding) =>
        isAccepted(entryOf(target, finding)) ? { ...finding, accepted: true } : finding,
      ),
    }))
  }
}
