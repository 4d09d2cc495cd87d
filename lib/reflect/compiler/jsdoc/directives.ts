import type { Node } from 'typescript/ast'
import { SymbolFlags } from 'typescript/sync'
import { didYouMean } from '../../../generate/text/nearest.js'
import type { Reference } from '../../graph/graph.js'
import type { Partner, TargetNode } from '../../graph/module-graph.js'
import { placedCommentOf, tagsOf } from './tags.js'
import { below } from '../program/exports.js'
import type { Reading } from '../types/reading.js'
import { unaliased } from '../program/symbols.js'

type Directives = Pick<TargetNode, 'skip' | 'throws' | 'ignore' | 'laws' | 'badTag' | 'comment' | 'documented'>

const WORDS = ['skip', 'throws', 'ignore', 'inverse', 'same', 'idempotent', 'property']
const MAX_COMMENT = 600

/** The exported function that a name means at some place, such as `parse` or `Money.parse`. */
export function functionNamed(
  name: string,
  place: Node | undefined,
  { checker, scope }: Reading,
): Reference | undefined {
  const [head, ...members] = name.split('.')
  const found = place && checker.resolveName(head, SymbolFlags.Value | SymbolFlags.Alias, place, true)
  const symbol = found && unaliased(checker, found)
  const start = symbol && checker.getTypeOfSymbol(symbol)
  const type = members.reduce((holder, key) => {
    const member = holder && checker.getPropertyOfType(holder, key)
    return member && checker.getTypeOfSymbol(member)
  }, start)
  const reference = type?.getCallSignatures().length ? scope.locate(symbol!) : undefined
  return reference && members.reduce(below, reference)
}

function partnerNamed(name: string, place: Node | undefined, own: Reference, reading: Reading): Partner | undefined {
  const reference = /^[\w$.]+$/.test(name) ? functionNamed(name, place, reading) : undefined
  if (reference) return { reference, isDeclared: true }
  const siblings =
    (place?.parent as { members?: readonly (Node & { name?: { text?: string } })[] } | undefined)?.members ?? []
  const sibling = [...siblings].find((member) => member.name?.text === name)
  if (!sibling) return undefined
  const isStatic = /^(\w+\s+)*?static\s/.test(sibling.getText())
  const holder =
    own.path.length > 1 && /^(\w+\s+)*?static\s/.test(place!.getText())
      ? { ...own, path: own.path.slice(0, -1), printed: own.printed.replace(/\.[^.]+$/, '') }
      : own
  return isStatic
    ? { reference: below(holder, name), isDeclared: true }
    : { reference: own, member: name, isDeclared: true }
}

/** What a target's doc comments say: its `@arbitype` tags, its description and its examples. */
export function directivesOf(
  declarations: readonly (Node | undefined)[],
  owners: readonly (Node | undefined)[],
  own: Reference,
  reading: Reading,
): Directives {
  const tags = [...declarations, ...owners]
    .flatMap(tagsOf)
    .filter(({ name }) => name === 'arbitype')
    .map(({ text }) => /^(\w*):?\s*(.*)/.exec(text)!)
  const after = (wanted: string): string[] => tags.filter(([, word]) => word === wanted).map(([, , rest]) => rest)
  const listed = (word: string, separator: RegExp): string[] =>
    after(word)
      .flatMap((names) => names.split(separator))
      .filter(Boolean)
  const problems = tags
    .filter(([, word]) => !WORDS.includes(word))
    .map(([, word]) => `@arbitype ${word} is no tag.${didYouMean(word, WORDS)}`)
  const partner = (word: string): Partner | undefined => {
    const name = after(word).at(0)?.split(/\s/)[0]
    const found = name === undefined ? undefined : partnerNamed(name, declarations[0], own, reading)
    if (name !== undefined && !found)
      problems.push(
        `@arbitype ${word} ${name || 'NAME'} must name a function that is exported, and declared or imported in this file.`,
      )
    return found
  }
  const laws = {
    inverse: partner('inverse'),
    same: partner('same'),
    idempotent: after('idempotent').length > 0,
    property: after('property').length > 0,
  }
  if (after('ignore').includes('')) problems.push('@arbitype ignore must name a check, such as garbage.')
  const why = after('skip').at(0)
  const comments = declarations.flatMap((node) => placedCommentOf(node) ?? [])
  return {
    skip: why === undefined ? undefined : `marked @arbitype skip${why ? `: ${why}` : ''}`,
    throws: listed('throws', /\s*,\s*/),
    ignore: after('ignore').flatMap((text) => /^[\w-]+(\s*,\s*[\w-]+)*/.exec(text)?.[0].split(/\s*,\s*/) ?? []),
    laws,
    badTag: problems[0],
    comment: comments[0]?.text
      .replace(/\s*\n\s*\*? ?/g, ' ')
      .split(/\s@\w/)[0]
      .slice(0, MAX_COMMENT),
    documented: comments.filter(({ text }) => /@example|```/.test(text)),
  }
}
