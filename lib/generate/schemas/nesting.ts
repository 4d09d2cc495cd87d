import type { Codec } from '../descriptors/codec.js'
import { lazy, type Parsing } from '../descriptors/combinators.js'
import { isKind } from '../descriptors/kinds.js'
import { meaning } from '../descriptors/plain.js'
import { GenerationError, messageOf } from '../shapes/errors.js'

/** How many nodes are translated inside one another before the rest waits. */
const MAX_AT_ONCE = 200
/** Values are drawn, built and validated by recursion, and the stack has room for no more levels. */
const MAX_LEVELS = 2000
const IO_TS_HOLDERS = /^(Union|Intersection|Refinement)Type$/
const LEVEL = /^(Struct|List|UnionType|RefinementType)$/
/** A type that unfolds for ever is left to the resolver, which has its own limit. */
const MAX_VISITS = 100_000

const OVERFLOW = /Maximum call stack|too much recursion/
const TOO_DEEP = { issue: 'the schema nests so deep that its validator runs out of stack, which is the limit' }

/** Zod's standard interface hides what was thrown, so it is asked again. */
function overflows(schema: object, input: unknown, issue: string): boolean {
  try {
    if (issue.startsWith('a check throws')) (schema as { safeParse?(input: unknown): unknown }).safeParse?.(input)
    return OVERFLOW.test(issue)
  } catch (error) {
    return OVERFLOW.test(messageOf(error))
  }
}

/** Keeps a deep schema off the stack: its lower parts are translated after the upper ones. */
export class Postponed {
  private depth = 0
  private readonly waiting: (() => Codec)[] = []

  /** `trail` is state that the translation keeps on its way down. A part that waits gets it back as it was. */
  constructor(private readonly trail: string[]) {}

  translate(step: () => Codec): Codec {
    if (this.depth < MAX_AT_ONCE) return this.nested(step)
    const saved = [...this.trail]
    const codec = lazy('(a deep part)', () => {
      const outer = this.trail.splice(0, Infinity, ...saved)
      const type = this.nested(step)
      this.trail.splice(0, Infinity, ...outer)
      return type
    })
    this.waiting.push(() => codec.type)
    return codec
  }

  finish(): void {
    for (const resume of this.waiting) resume()
  }

  /** A library may be unable to validate its own deep schema. Then every further try would fail too, and slowly. */
  guarded(schema: object, parse: (input: unknown) => Parsing): (input: unknown) => Parsing {
    if (this.waiting.length === 0) return parse
    let isTooDeep = false
    let hasPassed = false
    return (input) => {
      if (isTooDeep) return TOO_DEEP
      const parsing = parse(input)
      hasPassed ||= parsing.issue === undefined
      isTooDeep = !hasPassed && overflows(schema, input, parsing.issue!)
      return isTooDeep ? TOO_DEEP : parsing
    }
  }

  private nested(step: () => Codec): Codec {
    this.depth++
    try {
      return step()
    } finally {
      this.depth--
    }
  }
}

/** The parts that a value can't do without: all of them, or for a union any one. */
function neededBy(codec: Codec): readonly Codec[] {
  const { _tag, type, types } = codec as Codec & { type?: Codec; types?: readonly Codec[] }
  if (meaning(codec) !== codec) return [meaning(codec)]
  // A custom codec may use these members for anything.
  if (!codec.own && !IO_TS_HOLDERS.test(_tag ?? '')) return []
  if (isKind(codec, 'Struct')) return codec.members.filter((each) => !each.optional).map((each) => each.type)
  if (!isKind(codec, 'List')) return _tag === 'Any' ? [] : (types ?? (type ? [type] : []))
  const { head, rest, tail, min } = codec
  return [...[...head, ...(rest ? [rest] : [])].slice(0, Math.max(0, min - tail.length)), ...tail]
}

/** How many objects, lists, unions and refinements the smallest value nests, at least. A cycle counts as none. */
function levelsOf(root: Codec): number {
  const levels = new Map<Codec, number>([[root, 0]])
  const stack = [{ codec: root, parts: neededBy(root), next: 0 }]
  while (stack.length > 0 && levels.size < MAX_VISITS) {
    const top = stack.at(-1)!
    const part = top.parts.at(top.next++)
    if (part && !levels.has(part)) {
      levels.set(part, 0)
      stack.push({ codec: part, parts: neededBy(part), next: 0 })
    }
    if (part) continue
    const { codec, parts } = stack.pop()!
    const below = parts.map((each) => levels.get(each)!)
    const inner = below.reduce((a, b) => (codec._tag === 'UnionType' ? Math.min(a, b) : Math.max(a, b)), below[0] ?? 0)
    const own = inner + Number(LEVEL.test(codec._tag ?? '') && meaning(codec) === codec)
    levels.set(codec, own)
  }
  return levels.get(root)!
}

export function withinNestingLimit(codec: Codec): Codec {
  const levels = levelsOf(codec)
  if (levels <= MAX_LEVELS) return codec
  throw new GenerationError(
    `The smallest value nests ${levels} levels deep, and ${MAX_LEVELS} is the limit. Make a part of it optional, or use a part of it.`,
  )
}
