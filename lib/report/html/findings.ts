import { clip } from '../../generate/shapes/print.js'
import { againOf } from '../again.js'
import type { FindingReport, Report } from '../report.js'
import { folded, type SharedFault } from '../shared-faults.js'
import { placeOf } from '../source-line.js'
import { namesOf } from '../terminal.js'
import { type Content, type Markup, markup } from './markup.js'
import type { Sources } from './sources.js'

const MAX_TEXT = 4000

const checkOf = ({ check, kind }: FindingReport): string => check ?? kind
const severityOf = ({ accepted, severity }: FindingReport): string => (accepted ? 'accepted' : severity)

const sidesOf = ({ before = '', after = '' }: FindingReport): Markup => markup`<dl class="sides">
  <div><dt>Before</dt><dd><code>${clip(before, MAX_TEXT)}</code></dd></div>
  <div><dt>After</dt><dd><code>${clip(after, MAX_TEXT)}</code></dd></div>
</dl>`

function cardOf({ target, finding, others }: SharedFault, again: string, sources: Sources): Markup {
  const { call, message, location, because, before, wayIn } = finding
  const [check, severity, place] = [checkOf(finding), severityOf(finding), placeOf(location)]
  const names = [target.file, target.name, ...others.map(({ name }) => name)].join(' ')
  return markup`<article class="finding" data-check="${check}" data-severity="${severity}" data-names="${names}">
    <h3><code>${clip(call, MAX_TEXT)}</code></h3>
    <p class="faint"><b class="${severity}">${severity}</b> · ${check} · ${sources.link(location, place)}</p>
    <p>${clip(message, MAX_TEXT)}</p>
    ${before !== undefined && sidesOf(finding)}
    ${wayIn !== undefined && markup`<p class="faint">Gets data from ${wayIn}</p>`}
    ${because !== undefined && markup`<p class="faint">Only a warning: ${because}</p>`}
    ${others.length > 0 && markup`<p class="faint">${before === undefined ? 'Also reached by' : 'Passed on by'} ${namesOf(others)}</p>`}
    ${place && sources.excerpt(place)}
    <p class="faint">Again: <code class="again">${again}</code></p>
  </article>`
}

const choiceOf = (label: string, values: readonly string[]): Markup =>
  markup`<label>${label} <select name="${label.toLowerCase()}"><option value="">all</option>
    ${[...new Set(values)].toSorted().map((value) => markup`<option value="${value}">${value}</option>`)}
  </select></label>`

/** A card for each fault, under a filter. */
export function findingsOf(faults: readonly SharedFault[], report: Report, sources: Sources): Content {
  if (faults.length === 0) return markup`<p>None.</p>`
  const findings = faults.map(({ finding }) => finding)
  const { words, strict } = sources.surroundings
  const { shown, groups } = folded(faults, strict)
  const cardsOf = (some: readonly SharedFault[]): Markup[] =>
    some.map((fault) => cardOf(fault, againOf(fault.target, report, words), sources))
  const foldedOf = (group: readonly SharedFault[]): Markup =>
    markup`<details><summary><b class="warning">${group.length} ${group.length === 1 ? 'warning' : 'warnings'}</b> ${group[0].finding.because!}</summary>${cardsOf(group)}</details>`
  return markup`<form role="search">
      ${choiceOf('Check', findings.map(checkOf))}
      ${choiceOf('Severity', findings.map(severityOf))}
      <label>Name <input type="search" name="name"></label>
      <output class="faint"></output>
    </form>
    ${cardsOf(shown)}
    ${groups.map(foldedOf)}`
}
