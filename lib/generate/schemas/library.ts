import { type Codec, entryOf, once } from '../descriptors/codec.js'
import { alias, defined, lazy, parsedBy, type Parsing, refined, ungenerated } from '../descriptors/combinators.js'
import type { Member } from '../descriptors/containers.js'
import { never } from '../descriptors/scalars.js'
import { messageOf } from '../shapes/errors.js'
import { Postponed } from './nesting.js'
import { applyRules, type Rule } from './rules.js'

/** What a translator may ask for while it handles one node. */
export interface Translation<Node> {
  readonly of: (node: Node) => Codec
  /** Follows a getter. One that makes a new schema each time would never end, so its depth is bounded. */
  readonly follow: (getter: () => Node) => Codec
  readonly member: (key: string, node: Node, optional: boolean) => Member
}

/** Gives the input of one kind of node. */
export type Translator<Node> = (node: Node, translation: Translation<Node>) => Codec

/** How one schema library is read. Its schemas are known by their members, so it is never imported. */
export interface Library<Node extends object> {
  readonly owns: (schema: object) => boolean
  readonly kindOf: (node: Node) => string
  readonly kinds: Readonly<Record<string, Translator<Node>>>
  /** The checks that narrow a node's input, where any kind of node may have some. */
  readonly rulesOf?: (node: Node) => readonly (Rule | undefined)[]
  /** `accepts` is for a library that brings no validator: it asks the translation of a node. */
  readonly parse: (node: Node, input: unknown, accepts: (node: Node, input: unknown) => boolean) => Parsing
  readonly examplesOf?: (node: Node) => readonly unknown[] | undefined
  readonly namesOf?: (node: Node) => readonly unknown[]
  /** The node has rules of its own, so that its values are checked against it where they are drawn. */
  readonly hasChecks?: (node: Node) => boolean
  readonly transforms?: (node: Node) => boolean
}

interface Standard {
  readonly '~standard': {
    validate(input: unknown): { value?: unknown; issues?: readonly { message: string }[] } | Promise<unknown>
  }
}

export function parseStandard(schema: object, input: unknown): Parsing {
  const result = (schema as Standard)['~standard'].validate(input)
  if (!('then' in result))
    return result.issues ? { issue: result.issues[0]?.message ?? 'invalid' } : { value: result.value }
  // Zod turns to a promise when a check throws, too.
  result.catch(() => undefined)
  return { issue: 'a check throws or is asynchronous' }
}

const MAX_UNFOLDING = 4

/** A whole schema as a codec. Each node keeps its source and names, so entries find it at any depth. */
export function translateWith<Node extends object>(library: Library<Node>, root: Node): Codec {
  const done = new Map<Node, Codec>()
  const following: string[] = []
  const postponed = new Postponed(following)
  let hasPromise = false

  const parse = (node: Node, input: unknown): Parsing => {
    try {
      return library.parse(node, input, (part, value) => translation.of(part).is(value))
    } catch (error) {
      return { issue: messageOf(error) }
    }
  }

  const translate = (node: Node): Codec => {
    const kind = library.kindOf(node)
    const names = library.namesOf?.(node).filter((name) => typeof name === 'string') ?? []
    const bare = entryOf(library.kinds, kind)?.(node, translation)
    const input = bare
      ? applyRules(bare, library.rulesOf?.(node) ?? [])
      : ungenerated(kind, 'this kind of schema is not supported')
    hasPromise ||= input._tag === 'Global:Promise'
    const issueOf = (value: unknown): string | undefined => parse(node, value).issue
    const isValid = (value: unknown): boolean => issueOf(value) === undefined
    const checked = library.hasChecks?.(node) ? Object.assign(refined(input, isValid), { issueOf }) : input
    const codec: Codec = alias(checked, {
      whole: once(() => parsedBy(codec, (value) => parse(node, value))),
      source: node,
      names,
      examples: library.examplesOf?.(node),
      transforms: library.transforms?.(node),
    })
    return codec
  }

  const translation: Translation<Node> = {
    of: (node) => {
      if (done.has(node)) return done.get(node)!
      const itself = lazy('(itself)', () => done.get(node)!)
      done.set(node, itself)
      const codec = postponed.translate(() => translate(node))
      done.set(node, codec)
      return codec
    },
    follow: (getter) => {
      if (following.filter((source) => source === String(getter)).length >= MAX_UNFOLDING)
        return never('it unfolds for ever')
      following.push(String(getter))
      const codec = translation.of(getter())
      following.pop()
      return codec
    },
    member: (key, node, optional) => {
      const type = translation.of(node)
      // An optional field is left out rather than set to undefined, which JSON could not carry.
      return { key, optional, type: optional ? defined(type) : type }
    },
  }

  const type = translation.of(root)
  postponed.finish()
  const parseWhole = postponed.guarded(root, (input) => parse(root, input))
  // A schema that holds a promise can't be parsed synchronously.
  return hasPromise ? type : parsedBy(type, parseWhole)
}
