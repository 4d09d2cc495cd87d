import { readText } from '../files/decode.js'
import { UsageError } from '../files/usage-error.js'
import { tryOr } from '../generate/shapes/errors.js'
import { hasTexts, isListOf } from '../search/store/stored-formats.js'
import { joinBranches } from './branches.js'
import { joinChanges } from './hunks.js'
import { joinLines, sumOfLines } from './lines.js'
import type { Results } from './outputs.js'
import { type Report, type Seconds, sortTargets, STATUSES } from './report.js'

const isFinding = (each: unknown): boolean => hasTexts(each, ['kind', 'severity', 'message', 'location', 'call'])

const isTarget = (target: unknown): boolean =>
  hasTexts(target, ['file', 'name']) &&
  STATUSES.includes(target.status as never) &&
  isListOf(target.findings, isFinding) &&
  (target.status !== 'failed' || target.findings.length > 0)

const isFileBranches = (each: unknown): boolean =>
  hasTexts(each, ['file']) && typeof each.total === 'number' && isListOf(each.gaps, Array.isArray)

const isFileLines = (each: unknown): boolean =>
  hasTexts(each, ['file']) && typeof each.total === 'number' && Array.isArray(each.missed)

function readReport(file: string): Required<Report> {
  const text = readText(file)
  // What is not JSON is reported below, like any other file that is not a report.
  const report = tryOr(() => JSON.parse(text) as Partial<Report> | null)
  if (Number(report?.version) > 1)
    throw new UsageError(`${file} has version ${report?.version}, which needs a newer arbitype.`)
  if (report?.version !== 1 || !isListOf(report.targets, isTarget)) {
    throw new UsageError(`${file} is not a report. Write one with: arbitype fuzz --shard 1/2 --json > shard-1.json`)
  }
  if (!report.shard) throw new UsageError(`${file} is the report of a whole run, not of a shard.`)
  return report as Required<Report>
}

const AGREEMENTS: readonly (readonly [string, (report: Required<Report>) => unknown])[] = [
  ['their seeds differ', ({ seed }) => seed],
  ['their bases differ', ({ base }) => base],
  ['their numbers of shards differ', ({ shard }) => shard.count],
  ['their targets or their budgets differ', ({ shard }) => shard.run],
]

/** The report that one unsharded run would have given. */
export function mergeReports(files: readonly string[]): Results {
  const reports = files.map(readReport)
  const [first] = reports
  for (const [index, report] of reports.entries()) {
    const [difference] = AGREEMENTS.find(([, of]) => of(report) !== of(first)) ?? []
    if (difference) throw new UsageError(`${files[0]} and ${files[index]} are not from one run: ${difference}.`)
    const twin = reports.findIndex(({ shard }) => shard.index === report.shard.index)
    if (twin < index)
      throw new UsageError(
        `${files[twin]} and ${files[index]} are both shard ${report.shard.index}/${report.shard.count}.`,
      )
  }
  const { count } = first.shard
  const present = new Set(reports.map(({ shard }) => shard.index))
  const missing = Array.from({ length: Math.min(count, 10_000) }, (_, index) => index + 1)
    .filter((index) => !present.has(index))
    .map((index) => `${index}/${count}`)
  if (missing.length > 0)
    throw new UsageError(`Missing shard ${missing.slice(0, 20).join(', ')}. Pass the report of each.`)
  return {
    report: {
      version: 1,
      seed: first.seed,
      base: first.base,
      lines: reports.every(({ linesByFile }) => isListOf(linesByFile, isFileLines))
        ? sumOfLines(joinLines(reports.flatMap(({ linesByFile }) => linesByFile)))
        : undefined,
      targets: sortTargets(reports.flatMap(({ targets }) => targets)),
      ...joinChanges(reports),
    },
    seconds: Object.assign({}, ...reports.map(({ seconds }) => seconds)) as Seconds,
    branches: () => joinBranches(reports.flatMap(({ branches }) => branches ?? []).filter(isFileBranches)),
  }
}
