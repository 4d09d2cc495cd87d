import { checkNamed } from '../checks/index.js'
import { existsSync } from 'node:fs'
import { resolve } from 'node:path'
import { isObject } from '../generate/descriptors/codec.js'
import { writeAtomically } from '../files/atomic.js'
import { UsageError } from '../files/usage-error.js'
import type { Finding, TargetReport } from './report.js'
import { sourceAt } from './source-line.js'
import { type Format, printStored, readStored } from '../search/store/stored-formats.js'

/** A finding without its line number: the text of its line stands in for that, and moves with the code. */
interface Accepted {
  readonly file: string
  readonly name: string
  readonly kind: string
  readonly source: string
  /** Where the kind does not say it all. */
  readonly check?: string
  readonly cause?: string
}

const BASELINE: Format<{ readonly findings: readonly Accepted[] }> = {
  name: 'arbitype-baseline',
  version: 1,
  holds: (content): content is never =>
    Array.isArray(content.findings) &&
    content.findings.every(
      (each) => isObject(each) && ['file', 'name', 'kind', 'source'].every((key) => typeof each[key] === 'string'),
    ),
}

function keyOf({ file, name, kind, source, check = kind, cause = '' }: Accepted): string {
  const { acceptedBy = 'target' } = checkNamed(check)
  // Whether a runaway ends as a hang or at the heap limit, and in which loop, depends on the machine.
  const identity =
    acceptedBy === 'runaway' ? [] : [check, { line: source, cause, target: '' }[acceptedBy].replace(/\s/g, '')]
  return JSON.stringify([file, name, ...identity])
}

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
    const entryOf = ({ file, name }: TargetReport, { kind, check, cause, location }: Finding): Accepted => ({
      file,
      name,
      kind,
      check: check === kind ? undefined : check,
      cause,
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
    const keys = new Set(findings.map((each) => keyOf({ ...each, source: mask(each.source) })))
    return targets.map((target) => ({
      ...target,
      findings: target.findings.map((finding) =>
        keys.has(keyOf(entryOf(target, finding))) ? { ...finding, accepted: true } : finding,
      ),
    }))
  }
}
