import { digest } from '../../files/fingerprints.js'
import { groupBy } from '../../generate/shapes/maps.js'
import type { Patch } from '../compile/prepared.js'
import { type Gap, gapsBetween } from './alignment.js'
import { type Lines, linesRestored, putBack, removed, type Today } from './reversals.js'
import { type Declaration, declarationsOf, sourceOf, type Token } from './tokens.js'

/** A token that only one of the versions has. */
export interface Spot {
  readonly declaration: Declaration
  readonly token: Token
}

/** The least that a change is put down to: a line that replaces one line, or else a run of lines in one declaration. */
export interface Edit {
  /** As in the new version. A deletion has the line after it. */
  readonly file: string
  readonly from: number
  readonly to: number
  readonly column: number
  readonly isDeletion: boolean
  /** The new version's, unless all of it is gone. */
  readonly declaration: Declaration
  readonly spots: readonly Spot[]
  /** It follows from the code before and after, and not from where that lies. */
  readonly id: string
  /** What takes it back in today's source. */
  readonly reversal: () => Patch[]
}

/** The source files that differ, on each side. */
export interface EditedFiles {
  readonly old: readonly string[]
  readonly now: readonly string[]
}

interface Line {
  readonly number: number
  readonly tokens: readonly Token[]
  readonly key: string
}

type Versions<T> = readonly [old: T, now: T]

/** Two declarations that share this much are one that was renamed. */
const LEAST_LIKENESS = 0.6
const ID_LENGTH = 16

const labelsOf = (tokens: readonly Token[]): string[] => tokens.map(({ label }) => label)
const textOf = (tokens: readonly Token[]): string => labelsOf(tokens).join('\0')

/** A line without code goes by its text, so that an unchanged comment or empty line parts two hunks, as in git. */
function linesOf(declaration: Declaration | undefined): Line[] {
  if (!declaration) return []
  const { source, from, to } = declaration
  const byLine = groupBy(declaration.tokens, ({ line }) => line)
  return Array.from({ length: to - from + 1 }, (_, index) => {
    const number = from + index
    const tokens = byLine.get(number) ?? []
    return { number, tokens, key: tokens.length > 0 ? textOf(tokens) : `\0${source.lines[number - 1].trim()}` }
  })
}

function likeness(old: Declaration, now: Declaration): number {
  const [a, b] = [old, now].map(({ tokens }) => new Set(tokens.map((_, at) => textOf(tokens.slice(at, at + 2)))))
  return (2 * [...a].filter((pair) => b.has(pair)).length) / (a.size + b.size)
}

/** For each new declaration, the old one that it came from. */
function originsOf(
  olds: readonly Declaration[],
  nows: readonly Declaration[],
  today: Today,
): Map<Declaration, Declaration> {
  const origins = new Map<Declaration, Declaration>()
  const free = new Set(olds)
  const homes = new Map(olds.map(({ source }) => [source, today(source.file)]))
  const homeOf = ({ source }: Declaration): string => homes.get(source) ?? source.file
  const pairBy = (keyOf: (each: Declaration) => string, least = 0): void => {
    const groups = groupBy(free, keyOf)
    for (const now of nows.filter((each) => !origins.has(each) && keyOf(each) !== '')) {
      const candidates = (groups.get(keyOf(now)) ?? []).filter((old) => free.has(old))
      const scored = candidates.map((old) => [old, least > 0 ? likeness(old, now) : 1] as const)
      const [best] = scored.filter(([, score]) => score >= least).toSorted(([, a], [, b]) => b - a)
      if (best && free.delete(best[0])) origins.set(now, best[0])
    }
  }
  pairBy((each) => `${homeOf(each)} ${each.name} ${textOf(each.tokens)}`)
  pairBy((each) => each.name && `${homeOf(each)} ${each.name}`)
  pairBy((each) => `${each.name} ${textOf(each.tokens)}`)
  pairBy((each) => each.name)
  pairBy(homeOf, LEAST_LIKENESS)
  return origins
}

/** Which of two like closers is the new one is a matter of chance, so they count only if nothing else differs. */
function spotsOf([old, now]: Versions<Declaration | undefined>, [lost, gained]: Versions<readonly Token[]>): Spot[] {
  const spots = gapsBetween(labelsOf(lost), labelsOf(gained)).flatMap((gap) => [
    ...gained.slice(...gap.now).map((token) => ({ token, declaration: now! })),
    ...lost.slice(...gap.old).map((token) => ({ token, declaration: old! })),
  ])
  const telling = spots.filter(({ token }) => !token.isCloser)
  return telling.length > 0 ? telling : spots
}

function editOf(
  [old, now]: Versions<Declaration | undefined>,
  [lost, gained]: Versions<readonly Token[]>,
  file: string,
  lineAfter: number,
  reversal: Edit['reversal'],
): Edit[] {
  const spots = spotsOf([old, now], [lost, gained])
  if (spots.length === 0) return []
  const declaration = (now ?? old)!
  const id = digest(JSON.stringify([declaration.name, spots[0].token.guard, textOf(lost), textOf(gained)]))
  const [from, to] = [gained.at(0)?.line ?? lineAfter, gained.at(-1)?.line ?? lineAfter]
  const column = gained.at(0)?.column ?? 1
  return [
    {
      file,
      from,
      to,
      column,
      declaration,
      spots,
      reversal,
      isDeletion: gained.length === 0,
      id: id.slice(0, ID_LENGTH),
    },
  ]
}

function editsIn(
  [old, now]: readonly [Declaration | undefined, Declaration],
  [before, after]: Versions<readonly Line[]>,
  gap: Gap,
  reversalAt: (line: number) => Edit['reversal'],
): Edit[] {
  const codeOf = (lines: readonly Line[]): (readonly Token[])[] =>
    lines.map(({ tokens }) => tokens).filter(({ length }) => length > 0)
  const [lost, gained] = [codeOf(before.slice(...gap.old)), codeOf(after.slice(...gap.now))]
  const lineAfter = after.at(gap.now[0])?.number ?? now.to + 1
  const editAt = (tokens: Versions<readonly Token[]>): Edit[] =>
    editOf([old, now], tokens, now.source.file, lineAfter, reversalAt(tokens[1].at(0)?.line ?? lineAfter))
  const whole = editAt([lost.flat(), gained.flat()])
  if (whole.length === 0 || lost.length !== gained.length) return whole
  return gained.flatMap((line, index) => editAt([lost[index], line]))
}

/** Pairs all the lines of two versions: each gap in as small parts as its edits are, and the other lines one by one. */
function stretchesOf([before, after]: Versions<readonly Line[]>, gaps: readonly Gap[]): Gap[] {
  const ends: Versions<number>[] = []
  const matchUpTo = (end: number): void => {
    for (let [i, j] = ends.at(-1) ?? [0, 0]; j < end;) ends.push([++i, ++j])
  }
  const codeEnds = (lines: readonly Line[], [from, to]: Lines): number[] =>
    lines.slice(from, to).flatMap(({ tokens }, index) => (tokens.length > 0 ? from + index + 1 : []))
  for (const gap of gaps) {
    matchUpTo(gap.now[0])
    const [lost, gained] = [codeEnds(before, gap.old), codeEnds(after, gap.now)]
    if (lost.length === gained.length)
      ends.push(...lost.slice(0, -1).map((end, index) => [end, gained[index]] as const))
    ends.push([gap.old[1], gap.now[1]])
  }
  matchUpTo(after.length)
  return ends.map(([i, j], index) => ({ old: [ends[index - 1]?.[0] ?? 0, i], now: [ends[index - 1]?.[1] ?? 0, j] }))
}

function editsWithin(old: Declaration | undefined, now: Declaration, today: Today): Edit[] {
  if (old && textOf(old.tokens) === textOf(now.tokens)) return []
  const lines = [linesOf(old), linesOf(now)] as const
  const keysOf = (own: readonly Line[]): string[] => own.map(({ key }) => key)
  const gaps = gapsBetween(keysOf(lines[0]), keysOf(lines[1]))
  const reversalAt = (line: number) => (): Patch[] => {
    if (!old) return removed(now)
    const starts = edits.map(({ from }) => from)
    return linesRestored([old, now], stretchesOf(lines, gaps), line, starts, today)
  }
  const edits: Edit[] = gaps.flatMap((gap) => editsIn([old, now], lines, gap, reversalAt))
  return edits
}

/** What differs in the code that can run. Code that has only moved, within its file or to another, does not. */
export function editsBetween(files: EditedFiles, today: Today): Edit[] {
  const [olds, nows] = [files.old, files.now].map((side) => side.flatMap((file) => declarationsOf(sourceOf(file))))
  const origins = originsOf(olds, nows, today)
  const heirs = new Map(Array.from(origins, ([now, old]) => [old, now]))
  const deleted = olds.flatMap((old, index) => {
    if (heirs.has(old)) return []
    const file = today(old.source.file)
    const stays = (each: Declaration): boolean => each.source === old.source && heirs.get(each)?.source.file === file
    const above = olds.slice(0, index).findLast(stays)
    const first = above ? olds[olds.indexOf(above) + 1] : olds.find(({ source }) => source === old.source)!
    // The class around a first member ends below it.
    const end = above && above.to < first.from ? 'to' : 'from'
    const line = above ? heirs.get(above)![end] + first.from - above[end] : first.from
    const source = nows.find((each) => each.source.file === file)?.source
    const lineAfter = Math.min(line, source?.positionOf(Infinity).line ?? 1)
    const reversal = (): Patch[] => putBack(old, source, above && heirs.get(above), today)
    return editOf([old, undefined], [old.tokens, []], file, lineAfter, reversal)
  })
  return [...nows.flatMap((now) => editsWithin(origins.get(now), now, today)), ...deleted]
}
