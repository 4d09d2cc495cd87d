import { digest } from '../../files/fingerprints.js'
import { groupBy } from '../../generate/shapes/maps.js'
import { gapsBetween } from './alignment.js'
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

type Today = (old: string) => string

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
): Edit[] {
  const spots = spotsOf([old, now], [lost, gained])
  if (spots.length === 0) return []
  const declaration = (now ?? old)!
  const id = digest(JSON.stringify([declaration.name, spots[0].token.guard, textOf(lost), textOf(gained)]))
  const [from, to] = [gained.at(0)?.line ?? lineAfter, gained.at(-1)?.line ?? lineAfter]
  const column = gained.at(0)?.column ?? 1
  return [{ file, from, to, column, declaration, spots, isDeletion: gained.length === 0, id: id.slice(0, ID_LENGTH) }]
}

function editsWithin(old: Declaration | undefined, now: Declaration): Edit[] {
  const [before, after] = [linesOf(old), linesOf(now)]
  if (old && textOf(old.tokens) === textOf(now.tokens)) return []
  const keysOf = (lines: readonly Line[]): string[] => lines.map(({ key }) => key)
  const codeOf = (lines: readonly Line[]): (readonly Token[])[] =>
    lines.map(({ tokens }) => tokens).filter(({ length }) => length > 0)
  return gapsBetween(keysOf(before), keysOf(after)).flatMap((gap) => {
    const [lost, gained] = [codeOf(before.slice(...gap.old)), codeOf(after.slice(...gap.now))]
    const lineAfter = after.at(gap.now[0])?.number ?? now.to + 1
    const whole = editOf([old, now], [lost.flat(), gained.flat()], now.source.file, lineAfter)
    if (whole.length === 0 || lost.length !== gained.length) return whole
    return gained.flatMap((line, index) => editOf([old, now], [lost[index], line], now.source.file, lineAfter))
  })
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
    return editOf([old, undefined], [old.tokens, []], file, Math.min(line, source?.positionOf(Infinity).line ?? 1))
  })
  return [...nows.flatMap((now) => editsWithin(origins.get(now), now)), ...deleted]
}
