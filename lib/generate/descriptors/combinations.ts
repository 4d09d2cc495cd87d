import { Draw } from '../shapes/draw.js'
import { memoized, reachable } from '../shapes/maps.js'
import { ANY_JSON } from './anything.js'
import { type Codec, passes } from './codec.js'
import { excluding, refined, type RefinedCodec, type UnionCodec, unionOf } from './combinators.js'
import { type Index, type Member, type StructCodec, structOf } from './containers.js'
import { type CodecOf, isKind, type Kind } from './kinds.js'
import { plain } from './plain.js'
import { never } from './scalars.js'

// Multiplying out the unions of an intersection doubles the work with each. So for objects with many conditions, some
// combinations of branches are picked instead, each consistent in itself, that between them take every branch.

interface Algebra {
  readonly intersect: (all: readonly Codec[]) => Codec
  readonly merge: (a: Codec, b: Codec) => Codec
  readonly narrowed: (member: Member, indexes: readonly Index[]) => Member
}

/** Up to this many combinations are multiplied out. */
const FEW = 12
/** Past this many branches, none are: one side is generated and the other filters it. */
export const MAX_BRANCHES = 200
/** So many are picked for variety. More follow only if they take a branch that none has taken. */
const COMBINATIONS = { least: 24, most: 64 }
/** After this many tries in a row that take no such branch, the rest are held to be impossible. */
const PATIENCE = 32
/** The branches that one combination may try in all, for each union of the type. */
const TRIES_PER_UNION = 60
const MAX_NESTING = 40

const ABSENT = never('the field must be absent')

const partsOf = (codec: Codec): readonly Codec[] => (codec as UnionCodec).types

/** What a codec asks of a value, as a list of unions, refinements and plain kinds. */
function factorsOf(codecs: readonly Codec[], found = new Set<Codec>()): Set<Codec> {
  for (const codec of codecs.map(plain)) {
    if (found.has(codec) || codec._tag === 'Any') continue
    found.add(codec)
    if (codec._tag === 'IntersectionType') factorsOf(partsOf(codec), found)
    if (isKind(codec, 'RefinementType')) factorsOf([codec.type], found)
  }
  return found
}

const unionsOf = (codec: Codec): Codec[] => [...factorsOf([codec])].filter((factor) => isKind(factor, 'UnionType'))

const HOLDERS = /^(Struct|UnionType|IntersectionType|RefinementType)$/

/** A union of constants, such as boolean, holds no object. */
const isHolder = (factor: Codec): boolean =>
  HOLDERS.test(factor._tag ?? '') &&
  (factor._tag !== 'UnionType' || partsOf(factor).some((branch) => HOLDERS.test(plain(branch)._tag ?? '')))

// Each combination asks the same of every branch, so the answers are kept.
const objectBranchesOf = memoized((union: Codec) =>
  partsOf(union).filter((branch) => [...factorsOf([branch])].every(isHolder)),
)

const lastResortsOf = memoized(
  (union: Codec) => new Set(partsOf(union).filter((_, index) => (union as UnionCodec).weights?.[index] === 0)),
)

/** The rules for objects that a codec has, whichever of its branches is taken. */
function structsOf(codec: Codec, depth = 0): StructCodec[] {
  return [...factorsOf([codec])].flatMap((factor): StructCodec[] => {
    if (isKind(factor, 'Struct')) return [factor]
    const branches = isKind(factor, 'UnionType') && depth < MAX_NESTING ? objectBranchesOf(factor) : []
    return branches.length === 1 ? structsOf(branches[0], depth + 1) : []
  })
}

/** Merging such a type costs little, and shows at once whether any value is left. */
function isScalar(codec: Codec): boolean {
  const isLeaf = ({ _tag = '' }: Codec): boolean => /^(Constant|Text|Number|Never)$/.test(_tag)
  return [...factorsOf([codec])].some(
    (factor) => isLeaf(factor) || (factor._tag === 'UnionType' && partsOf(factor).map(plain).every(isLeaf)),
  )
}

const oppositeOf = memoized((type: Codec) => excluding(ANY_JSON, [type]))
const membersOf = memoized((type: Codec) => structsOf(type).flatMap((struct) => struct.members))

/** One object type, gathered rule by rule. A rule that contradicts the others is taken back. */
class Combination {
  readonly branches: Codec[] = []
  private readonly members = new Map<string, Member>()
  private readonly structs: StructCodec[] = []
  private readonly refinements: RefinedCodec[] = []
  private readonly taken = new Set<Codec>()
  private readonly undo: (() => unknown)[] = []

  constructor(
    private readonly algebra: Algebra,
    private readonly draw: Draw,
    /** How often each branch has been taken, over all combinations. */
    private readonly uses: Map<Codec, number>,
    private tries: number,
  ) {}

  private attempt(steps: () => boolean): boolean {
    const mark = this.undo.length
    if (this.tries-- > 0 && steps()) return true
    for (const step of this.undo.splice(mark).toReversed()) step()
    return false
  }

  private joined(a: Codec, b: Codec): Codec {
    const [isOpenA, isOpenB] = [a, b].map(({ _tag }) => _tag === 'Any')
    if (a === b || isOpenA || isOpenB) return isOpenA ? b : a
    return isScalar(a) || isScalar(b) ? this.algebra.merge(a, b) : this.algebra.intersect([a, b])
  }

  private addMember(member: Member): boolean {
    const { key } = member
    const known = this.members.get(key)
    const type = known ? this.joined(known.type, member.type) : member.type
    const optional = member.optional && (known?.optional ?? true)
    this.members.set(key, { key, type, optional })
    this.undo.push(() => (known ? this.members.set(key, known) : this.members.delete(key)))
    return optional || plain(type)._tag !== 'Never'
  }

  private shuffled<T>(items: readonly T[], rank: (item: T) => number = () => 0): T[] {
    return items
      .map((item) => ({ item, rank: rank(item) + this.draw.nextDouble() * 1.5 }))
      .toSorted((a, b) => a.rank - b.rank)
      .map(({ item }) => item)
  }

  private choose(union: Codec, depth: number): boolean {
    const { uses } = this
    const rankOf = (branch: Codec): number =>
      lastResortsOf(union).has(branch) ? 1e6 : Math.min(1, uses.get(branch) ?? 0) * 2
    const taken = this.shuffled(objectBranchesOf(union), rankOf).find((branch) =>
      this.attempt(() => this.add([branch], depth + 1)),
    )
    if (!taken) return false
    uses.set(taken, (uses.get(taken) ?? 0) + 1)
    this.branches.push(taken)
    this.undo.push(() => this.branches.pop())
    return true
  }

  /** Makes sure that the object breaks a rule of another type, if there is a plain way to. */
  private avoid(other: Codec): boolean {
    const members = membersOf(other)
    const isBroken = ({ key, type, optional }: Member): boolean => {
      const own = this.members.get(key)
      if (own?.optional !== false) return !optional && own !== undefined && plain(own.type)._tag === 'Never'
      return isScalar(type) && plain(this.algebra.merge(own.type, type))._tag === 'Never'
    }
    if (members.length === 0 || members.some(isBroken)) return true
    const ways = members.flatMap(({ key, type, optional }): Member[] => [
      ...(type._tag === 'Any' ? [] : [{ key, type: oppositeOf(type), optional: false }]),
      ...(optional ? [] : [{ key, type: ABSENT, optional: true }]),
    ])
    // It may have other rules to break, which its refinement then looks for.
    const isAll = [...factorsOf([other])].every(
      (factor) =>
        factor._tag !== 'RefinementType' && (factor._tag !== 'UnionType' || objectBranchesOf(factor).length === 1),
    )
    return this.shuffled(ways).some((way) => this.attempt(() => this.addMember(way))) || !isAll
  }

  add(codecs: readonly Codec[], depth = 0): boolean {
    const factors = [...factorsOf(codecs)].filter((factor) => !this.taken.has(factor))
    if (depth > MAX_NESTING || factors.some(({ _tag = '' }) => !HOLDERS.test(_tag))) return false
    for (const factor of factors) this.taken.add(factor)
    const having = <K extends Kind>(kind: K): CodecOf<K>[] => factors.filter((factor) => isKind(factor, kind))
    const [structCount, refinementCount] = [this.structs.length, this.refinements.length]
    this.undo.push(() => {
      this.structs.length = structCount
      this.refinements.length = refinementCount
      for (const factor of factors) this.taken.delete(factor)
    })
    this.structs.push(...having('Struct'))
    this.refinements.push(...having('RefinementType'))
    // A union with a branch that no combination has taken goes first, while it is still free to take it.
    const isDone = (union: Codec): number =>
      objectBranchesOf(union).length === 1
        ? -4
        : 2 * Number(objectBranchesOf(union).every((branch) => this.uses.has(branch)))
    return (
      having('Struct').every(({ members }) => members.every((member) => this.addMember(member))) &&
      this.shuffled(having('UnionType'), isDone).every((union) => this.choose(union, depth)) &&
      having('RefinementType').every(({ excluded = [] }) => excluded.every((other) => this.avoid(other)))
    )
  }

  get codec(): Codec {
    const { structs, refinements } = this
    const all = [...new Set(structs.flatMap((struct) => struct.indexes))]
    const binding = all.filter(({ type }) => type._tag !== 'Any')
    const indexes: Index[] = [
      ...binding,
      ...all
        .filter((index) => index.keys && !binding.includes(index))
        .toSorted((a, b) => Number(a.filler) - Number(b.filler))
        .slice(0, 1),
    ]
    const members = Array.from(this.members.values(), (member) => this.algebra.narrowed(member, binding))
    const bounds = {
      min: Math.max(0, ...structs.map(({ min }) => min)),
      max: Math.min(...structs.map(({ max }) => max)),
    }
    const struct = structOf({ ...bounds, members, indexes, structural: structs.some(({ structural }) => structural) })
    return refinements.length > 0
      ? refined(struct, (value) => refinements.every(({ predicate }) => passes(predicate, value)))
      : struct
  }
}

/** Whether a union asks for exactly one of several fields. Drawing them all and sieving would seldom leave just one. */
function picksOneField(union: Codec): boolean {
  const branches = objectBranchesOf(union)
  const asksForFields = (branch: Codec): boolean =>
    (plain(branch) as RefinedCodec).excluded !== undefined &&
    structsOf(branch).every(({ members }) => members.every(({ type }) => type._tag === 'Any'))
  return branches.length > 3 && branches.every(asksForFields)
}

/** The branches of the unions that a codec has, and of the unions in those. */
const branchesUnder = memoized((codec: Codec) => {
  const usualBranchesOf = (union: Codec): Codec[] =>
    objectBranchesOf(union).filter((branch) => !lastResortsOf(union).has(branch))
  return [...reachable([codec], (each) => unionsOf(each).flatMap(usualBranchesOf))].slice(1)
})

function picked(whole: Codec, algebra: Algebra, counts: readonly number[]): Codec[] {
  const wanted = Math.min(COMBINATIONS.most, Math.max(COMBINATIONS.least, counts.length + 8, ...counts))
  const tries = TRIES_PER_UNION * counts.reduce((a, b) => a + b)
  const uses = new Map<Codec, number>()
  const missing = new Set(branchesUnder(whole))
  const found: Codec[] = []
  let seed = 0
  const next = (): Combination | undefined => {
    const combination = new Combination(algebra, new Draw(seed++), uses, tries)
    return combination.add([whole]) ? combination : undefined
  }
  const keep = ({ codec, branches }: Combination): void => {
    found.push(codec)
    for (const branch of branches) missing.delete(branch)
  }
  while (seed < wanted * 2 && found.length < wanted) {
    const combination = next()
    if (combination) keep(combination)
  }
  const leadsToMissing = (branch: Codec): boolean =>
    [branch, ...branchesUnder(branch)].some((each) => missing.has(each))
  let idle = 0
  while (found.length > 0 && missing.size > 0 && idle < PATIENCE) {
    // A branch may have been tried only beside one that it contradicts, so now and then it counts as new again.
    if (idle % 4 === 1) for (const branch of [...uses.keys()].filter(leadsToMissing)) uses.delete(branch)
    const combination = next()
    const isNew = combination?.branches.some((branch) => missing.has(branch))
    if (combination && isNew) keep(combination)
    idle = isNew ? 0 : idle + 1
  }
  return found
}

/** Whether every value is an object, although no rule outside the branches says so. */
function holdsOnlyObjects(codec: Codec, depth = 0): boolean {
  const isOfObjects = (union: Codec): boolean =>
    depth < MAX_NESTING && partsOf(union).every((branch) => holdsOnlyObjects(branch, depth + 1))
  return [...factorsOf([codec])].some(
    (each) => each._tag === 'Struct' || (each._tag === 'UnionType' && isOfObjects(each)),
  )
}

/** An intersection of objects with many unions, as a union of some of its combinations. Undefined for any other. */
export function combined(whole: Codec, algebra: Algebra): Codec | undefined {
  const unions = unionsOf(whole)
  const counts = unions.map((union) => objectBranchesOf(union).length).filter((count) => count > 1)
  const product = counts.length > 1 ? counts.reduce((a, b) => a * b) : 0
  const isWorthIt =
    ((product > FEW || unions.some(picksOneField)) && structsOf(whole).length > 0) ||
    (product > MAX_BRANCHES && holdsOnlyObjects(whole))
  const found = isWorthIt ? picked(whole, algebra, counts) : []
  return found.length > 0 ? unionOf(found) : undefined
}
