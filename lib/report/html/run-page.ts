import { sumOf } from '../../generate/shapes/maps.js'
import type { FileBranches } from '../branches.js'
import { type Cause, causesOf } from '../causes.js'
import { linesOfHunk, sightingsOf } from '../changes.js'
import { shareOf } from '../lines.js'
import type { Report, Surroundings, TargetReport } from '../report.js'
import { findingsOf } from './findings.js'
import { type Content, counted, type Markup, markup } from './markup.js'
import { pageOf } from './page.js'
import { Sources } from './sources.js'

const tileOf = (anchor: string, figure: number | string, label: string, tone: string): Markup =>
  markup`<a href="#${anchor}"><b class="${figure === 0 ? 'good' : tone}">${figure}</b> ${label}</a>`

const nameOf = ({ name, file, line }: TargetReport): Markup =>
  markup`<code>${name}</code> <span class="faint">${file}:${line}</span>`

const causeOf = ({ title, remedy, count, reasons }: Cause): Markup => markup`<article>
  <h3>${counted(count, 'target')}: ${title}</h3>
  <p>Remedy: ${remedy}</p>
  ${reasons.map(
    ([reason, targets]) => markup`<details>
      <summary><span class="faint">${targets.length === 1 ? targets[0].name : counted(targets.length, 'target')}</span>${reason}</summary>
      <ul>${targets.map((target) => markup`<li>${nameOf(target)} (${target.status})</li>`)}</ul>
    </details>`,
  )}
</article>`

function calledOf(targets: readonly TargetReport[]): Markup {
  const itemOf = (target: TargetReport): Markup => {
    const { status, calls, coverage, unreached = [] } = target
    const lines = unreached.map(({ from, to }) => (from === to ? from : `${from}–${to}`))
    const notes = [...(lines.length > 0 ? [`Lines that never ran: ${lines.join(', ')}`] : []), ...(target.notes ?? [])]
    const branches = coverage?.total > 0 && `, ${coverage.covered} of ${counted(coverage.total, 'branch', 'branches')}`
    return markup`<li>${nameOf(target)} ${status}, ${counted(calls ?? 0, 'call')}${branches}${notes.map((note) => markup`<p class="faint">${note}</p>`)}</li>`
  }
  return markup`<details><summary>${counted(targets.length, 'target')}</summary><ul>${targets.map(itemOf)}</ul></details>`
}

const sectionOf = (id: string, title: string, content: Content): Markup =>
  markup`<section><h2 id="${id}">${title}</h2>${content}</section>`

function hunksOf({ hunks = [], notFollowed = [] }: Report): Markup | false {
  const items = [
    ...hunks.map((hunk) => markup`<li><code>${linesOfHunk(hunk)}</code> ${hunk.status}</li>`),
    ...notFollowed.map((file) => markup`<li><code>${file}</code> not followed</li>`),
  ]
  return items.length > 0 && sectionOf('hunks', 'Hunks', markup`<ul>${items}</ul>`)
}

/** The report of `fuzz`, `diff` or `merge`, as one page. */
export function runPageOf(report: Report, branches: readonly FileBranches[], surroundings: Surroundings): string {
  const { targets, seed, base, lines } = report
  const sources = new Sources(branches, surroundings)
  const accepted = targets.flatMap((target) =>
    target.findings.filter((finding) => finding.accepted).map((finding) => ({ target, finding, others: [] })),
  )
  const faults = [...sightingsOf(report), ...accepted]
  const causes = causesOf(targets)
  const called = targets.filter(({ status }) => status === 'passed' || status === 'failed')
  const failed = called.filter(({ status }) => status === 'failed').length
  const warned = targets.filter(
    ({ status, findings }) => status !== 'failed' && findings.some((each) => !each.accepted),
  )
  const clean = called.filter(({ findings }) => findings.every((each) => each.accepted))
  const total = sumOf(branches, (each) => each.total)
  const reached = total - sumOf(branches, ({ gaps }) => gaps.length)
  const body = [
    markup`<nav class="tiles" aria-label="Summary">
      ${tileOf('findings', failed, base === undefined ? 'failed' : 'changed', 'error')}
      ${base === undefined && tileOf('findings', warned.length, 'with warnings only', 'warning')}
      ${tileOf('untried', targets.length - called.length, 'skipped or inconclusive', 'warning')}
      ${tileOf('called', clean.length, base === undefined ? 'with no new finding' : 'the same', 'good')}
      ${lines && lines.total > 0 && tileOf('source', shareOf(lines.ran, lines.total), `of ${counted(lines.total, 'line')} ran`, '')}
      ${total > 0 && tileOf('source', shareOf(reached, total), `of ${counted(total, 'branch', 'branches')} reached`, '')}
    </nav>`,
    sectionOf('findings', base === undefined ? 'Findings' : 'Changes', findingsOf(faults, report, sources)),
    hunksOf(report),
    sectionOf('untried', 'Skipped and inconclusive', causes.length > 0 ? causes.map(causeOf) : markup`<p>None.</p>`),
    total > 0 &&
      sectionOf('source', 'Source', [
        markup`<p class="faint">No input reached the code that is <mark>marked</mark>. The condition of a marked <code>if</code> alone was never false.</p>`,
        sources.all(),
      ]),
    sectionOf('called', 'Called', calledOf(called)),
  ]
  const calls = sumOf(targets, (target) => target.calls ?? 0)
  const facts = [counted(targets.length, 'target'), counted(calls, 'call'), `seed ${seed}`]
  return pageOf(base === undefined ? 'arbitype fuzz' : `arbitype diff against ${base}`, facts.join(' · '), body)
}
