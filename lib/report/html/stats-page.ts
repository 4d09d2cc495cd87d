import { type Histogram, MAX_PATHS, type Stats } from '../histograms.js'
import { counted, type Markup, markup } from './markup.js'
import { pageOf } from './page.js'

function chartOf(path: string, histogram: Histogram): Markup {
  const rows = histogram.rows()
  const most = Math.max(...rows.map(([, count]) => count))
  const rowOf = ([label, count]: (typeof rows)[number]): Markup => markup`<tr>
    <th scope="row">${label}</th>
    <td><svg aria-hidden="true"><rect width="${Math.ceil((count / most) * 100)}%" height="100%" rx="2"/></svg></td>
    <td>${histogram.shareOf(count)}</td>
  </tr>`
  return markup`<article>
    <h3><code>${path || '(the value)'}</code> <small class="faint">${counted(histogram.total, 'value')}</small></h3>
    <table>${rows.map(rowOf)}</table>
    <ul class="faint" aria-label="Examples">${[...histogram.examples].map((example) => markup`<li><code>${example}</code></li>`)}</ul>
  </article>`
}

/** The report of `sample --stats`, as one page. */
export const statsPageOf = ({ histograms, isCut }: Stats, source: string, count: number, seed: number): string =>
  pageOf(`arbitype sample ${source}`, `${counted(count, 'value')} · seed ${seed}`, [
    markup`<div class="charts">${[...histograms].map(([path, histogram]) => chartOf(path, histogram))}</div>`,
    isCut && markup`<p>Only the first ${MAX_PATHS} paths are shown.</p>`,
  ])
