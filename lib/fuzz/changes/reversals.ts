// How to take one edit back in today's source, and leave the others as they are.
import { dirname, resolve } from 'node:path'
import type { Patch } from '../compile/prepared.js'
import type { Gap } from './alignment.js'
import { type Declaration, namesOf, type Source, unexported } from './tokens.js'

/** From a line up to another, which is left out. The first line of a declaration is 0. */
export type Lines = readonly [from: number, to: number]

/** Where an old file lies today. */
export type Today = (old: string) => string

const isMember = ({ node, statement }: Declaration): boolean => node !== statement

const isClass = ({ node }: Declaration): boolean => unexported(node).type === 'ClassDeclaration'

function rangeOf({ source, node, from }: Declaration, lines: Lines): number[] {
  const startOf = (line: number): number => source.lines.slice(0, line - 1).join('\n').length + Number(line > 1)
  return lines.map((line) => Math.min(node.end, Math.max(node.start, startOf(from + line))))
}

const boundIn = ({ statements }: Source): string[] =>
  statements.flatMap((each) =>
    each.type === 'ImportDeclaration' ? each.specifiers.map(({ local }) => local.name) : namesOf(each),
  )

/** The imports that old code needs, and that today's file has dropped. */
function importsFor(code: string, old: Source, now: Source, today: Today): Patch[] {
  const [words, bound] = [new Set(code.split(/[^\p{ID_Continue}$]+/u)), new Set(boundIn(now))]
  const end = now.text.length
  return old.statements.flatMap((statement) => {
    if (statement.type !== 'ImportDeclaration' || statement.importKind === 'type') return []
    const { value } = statement.source
    const from = JSON.stringify(value.startsWith('.') ? today(resolve(dirname(old.file), value)) : value)
    return statement.specifiers
      .filter(({ local }) => words.has(local.name) && !bound.has(local.name))
      .map((each) => {
        const written = old.text.slice(each.start, each.end)
        const clause = each.type === 'ImportSpecifier' ? `{ ${written} }` : written
        return { file: now.file, start: end, end, text: `\nimport ${clause} from ${from};` }
      })
  })
}

function textOf(declaration: Declaration, lines: Lines): string {
  return declaration.source.text.slice(...rangeOf(declaration, lines))
}

/**
 * Puts back the old text of the edit that starts at `line`. Brackets move between lines without being edits, so each
 * stretch that differs at all goes with the nearest of the edits, which begin at `starts`.
 */
export function linesRestored(
  [old, now]: readonly [Declaration, Declaration],
  stretches: readonly Gap[],
  line: number,
  starts: readonly number[],
  today: Today,
): Patch[] {
  const distance = ({ now: [from, to] }: Gap, start: number): number =>
    Math.max(0, now.from + from - start, start - now.from - Math.max(from, to - 1))
  const isOwn = (stretch: Gap): boolean => {
    const nearest = starts.reduce((best, start) => (distance(stretch, start) < distance(stretch, best) ? start : best))
    // The lines of a class's members are other declarations'.
    return nearest === line && (distance(stretch, line) === 0 || !isClass(now))
  }
  return stretches.filter(isOwn).flatMap((stretch) => {
    const code = textOf(old, stretch.old)
    if (code.trim() === textOf(now, stretch.now).trim() && distance(stretch, line) > 0) return []
    const [start, end] = rangeOf(now, stretch.now)
    const text = start === now.node.end ? `\n${code}` : code.endsWith('\n') ? code : `${code}\n`
    return [
      { file: now.source.file, start, end, text: code && text },
      ...importsFor(code, old.source, now.source, today),
    ]
  })
}

/** Takes out a declaration that is new. Its exports stay, without a value, so that their importers still compile. */
export function removed({ source, node }: Declaration): Patch[] {
  const names = node.type === 'ExportNamedDeclaration' ? namesOf(node).join() : ''
  const text = node.type === 'ExportDefaultDeclaration' ? 'export default undefined' : names && `export let ${names}`
  return [{ file: source.file, start: node.start, end: node.end, text: `${text};` }]
}

/** Puts back a declaration that is gone, below today's form of the one that stood above it. */
export function putBack(
  old: Declaration,
  now: Source | undefined,
  above: Declaration | undefined,
  today: Today,
): Patch[] {
  if (!now) return []
  const code = old.source.text.slice(old.node.start, old.node.end)
  const at = isMember(old) ? placeInClass(old, above) : (above?.statement.end ?? now.statements.at(0)?.start ?? 0)
  if (at === undefined) return []
  return [{ file: now.file, start: at, end: at, text: `\n${code};\n` }, ...importsFor(code, old.source, now, today)]
}

/** A member of a class that is gone too has no place: it comes back with that class. */
function placeInClass(member: Declaration, above: Declaration | undefined): number | undefined {
  if (!above || namesOf(above.statement).join() !== namesOf(member.statement).join()) return undefined
  return isMember(above) ? above.node.end : above.statement.end - 1
}
