import { isCode } from '../../files/sources.js'
import { memoized } from '../../generate/shapes/maps.js'
import type { Position } from '../../reflect/graph/module-graph.js'
import type { FileBranches } from '../branches.js'
import type { Surroundings } from '../report.js'
import { linesIn } from '../source-line.js'
import { Listing } from './listing.js'
import { type Content, counted, type Markup, markup } from './markup.js'

/** In characters, for one file and for the page. Past them, a file is listed with its counts alone. */
const MAX_FILE = 1_000_000
const MAX_SOURCE = 10_000_000
const CONTEXT = 2

/** The files of a run: excerpts for the findings, and then each file in full. */
export class Sources {
  private readonly files: ReadonlyMap<string, FileBranches & { readonly index: number }>
  private readonly anchors = new Set<string>()
  private room = MAX_SOURCE

  constructor(
    branches: readonly FileBranches[],
    readonly surroundings: Surroundings,
  ) {
    this.files = new Map(branches.map((each, index) => [each.file, { ...each, index }]))
  }

  private readonly listingOf = memoized((file: string): Listing | undefined => {
    const { cwd, mask } = this.surroundings
    const lines = isCode(file) ? linesIn(file, cwd) : undefined
    if (lines?.at(-1) === '') lines.pop()
    const size = lines?.reduce((sum, line) => sum + line.length, 0) ?? Infinity
    const fits = size <= Math.min(MAX_FILE, this.room)
    if (fits) this.room -= size
    const { gaps = [], missed = [] } = this.files.get(file) ?? {}
    return fits ? new Listing(file, lines!, [...gaps, ...missed], mask) : undefined
  })

  /** A location, as a link if the page has its file. */
  link(location: string, place: Position | undefined): Content {
    const index = place && this.listingOf(place.file) && this.files.get(place.file)?.index
    if (index === undefined) return location
    const anchor = `file-${index}-${place!.line}`
    this.anchors.add(anchor)
    return markup`<a href="#${anchor}">${location}</a>`
  }

  excerpt({ file, line, column }: Position): Content {
    const listing = this.listingOf(file)
    if (!listing || line < 1 || line > listing.lines.length) return undefined
    const isFilled = (number: number): boolean => Boolean(listing.lines[number - 1]?.trim())
    let [first, last] = [line, line]
    while (first > line - CONTEXT && isFilled(first - 1)) first--
    while (last < line + CONTEXT && isFilled(last + 1)) last++
    const lines = Array.from({ length: last - first + 1 }, (_, index) =>
      listing.line(first + index, first + index === line ? { isHere: true, column } : {}),
    )
    return markup`<pre class="code">${lines}</pre>`
  }

  /** Called last, when the lines that links lead to are known. */
  all(): Markup[] {
    const worstFirst = [...this.files.values()].toSorted((a, b) => b.gaps.length - a.gaps.length)
    return worstFirst.map(({ file, total, gaps, index }) => {
      const listing = this.listingOf(file)
      const lines = listing?.lines.map((_, at) => {
        const id = `file-${index}-${at + 1}`
        return listing.line(at + 1, this.anchors.has(id) ? { id } : {})
      })
      const reached = total - gaps.length
      return markup`<details>
        <summary><code>${file}</code><span class="faint">${reached} of ${counted(total, 'branch', 'branches')}
          <meter aria-hidden="true" max="${total}" value="${reached}"></meter></span></summary>
        ${lines ? markup`<pre class="code">${lines}</pre>` : markup`<p class="faint">The file is not here, or is too large to show.</p>`}
      </details>`
    })
  }
}
