import { Draw } from '../shapes/draw.js'
import { ANY_JSON } from './anything.js'
import { type Codec, passes } from './codec.js'
import { excluding, type RefinedCodec, refined, type UnionCodec, unionOf } from './combinators.js'
import { type Index, type Member, type StructCodec, structOf } from './containers.js'
import { plain } from './plain.js'
import { never } from './scalars.js'

// Multiplying out the unions of an intersection doubles the work with each. So for objects with many conditions, some
// combinations of branches are picked instead, each consistent in itself, that between them take every branch.

interface Algebra {
  readonly intersect: (all: readonly Codec[]) => Codec
  readonly merge: (a: Codec, b: Codec) => Codec
}

/** Up to this many combinations are multiplied out. */
const FEW = 12
const COMBINATIONS = { least: 24, most: 64 }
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
    if (codec._tag === 'RefinementType') factorsOf([(codec as RefinedCodec).type], found)
  }
  return found
}

const HOLDERS = /^(Struct|UnionType|IntersectionType|RefinementType)$/

/** A union of constants, such as boolean, holds no object. */
const isHolder = (factor: Codec): boolean =>
  HOLDERS.test(factor._tag ?? '') &&
  (factor._tag !== 'UnionType' || partsOf(factor).some((branch) => HOLDERS.test(plain(branch)._tag ?? '')))

const objectBranchesOf = (union: Codec): Codec[] =>
  partsOf(union).filter((branch) => [...factorsOf([branch])].every(isHolder))

/** The rules for objects that a codec has, whichever of its branches is taken. */
function structsOf(codec: Codec, depth = 0): StructCodec[] {
  return [...factorsOf([codec])].flatMap((factor): StructCodec[] => {
    const branches = factor._tag === 'UnionType' && depth < MAX_NESTING ? objectBranchesOf(factor) : []
    return factor._tag === 'Struct'
      ? [factor as StructCodec]
      : branches.length === 1
        ? structsOf(branches[0], depth + 1)
        : []
  })
}

/** Merging such a type costs little, and shows at once whether any value is left. */
function isScalar(codec: Codec): boolean {
  const isLeaf = ({ _tag = '' }: Codec): boolean => /^(Constant|Text|Number|Never)$/.test(_tag)
  return [...factorsOf([codec])].some(
    (factor) => isLeaf(factor) || (factor._tag === 'UnionType' && partsOf(factor).map(plain).every(isLeaf)),
  )
}

const opposites = new WeakMap<Codec, Codec>()
const oppositeOf = (type: Codec): Codec =>
  opposites.get(type) ?? opposites.set(type, excluding(ANY_JSON, [type])).get(type)!

/** One object type, gathered rule by rule. A rule that contradicts the others is taken back. */
class Combination {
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
      (union as UnionCodec).weights?.[partsOf(union).indexOf(branch)] === 0
        ? 1e6
        : Math.min(1, uses.get(branch) ?? 0) * 2
    const taken = this.shuffled(objectBranchesOf(union), rankOf).find((branch) =>
      this.attempt(() => this.add([branch], depth + 1)),
    )
    if (taken) uses.set(taken, (uses.get(taken) ?? 0) + 1)
    return taken !== undefined
  }

  /** Makes sure that the object breaks a rule of another type, if there is a plain way to. */
  private avoid(other: Codec): boolean {
    const members = structsOf(other).flatMap((struct) => struct.members)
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
    const having = <C extends Codec>(tag: string): C[] => factors.filter(({ _tag }) => _tag === tag) as C[]
    const counts = [this.structs.length, this.refinements.length]
    this.undo.push(() => [
      ([this.structs.length, this.refinements.length] = counts),
      factors.map((factor) => this.taken.delete(factor)),
    ])
    this.structs.push(...having<StructCodec>('Struct'))
    this.refinements.push(...having<RefinedCodec>('RefinementType'))
    // A union with a branch that no combination has taken goes first, while it is still free to take it.
    const isDone = (union: Codec): number =>
      objectBranchesOf(union).length === 1
        ? -4
        : 2 * Number(objectBranchesOf(union).every((branch) => this.uses.has(branch)))
    return (
      having<StructCodec>('Struct').every(({ members }) => members.every((member) => this.addMember(member))) &&
      this.shuffled(having('UnionType'), isDone).every((union) => this.choose(union, depth)) &&
      having<RefinedCodec>('RefinementType').every(({ excluded = [] }) => excluded.every((other) => this.avoid(other)))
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
    const members = Array.from(this.members.values(), (member) => ({
      ...member,
      type: this.algebra.intersect([
        member.type,
        ...binding.filter(({ applies }) => applies(member.key)).map(({ type }) => type),
      ]),
    }))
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
  return branches.length > 3 && branches.length <= COMBINATIONS.most && branches.every(asksForFields)
}

/** An intersection of objects with many unions, as a union of some of its combinations. Undefined for any other. */
export function combined(whole: Codec, algebra: Algebra): Codec | undefined {
  const factors = [...factorsOf([whole])]
  const unions = factors.filter(({ _tag }) => _tag === 'UnionType')
  const counts = unions.map((union) => objectBranchesOf(union).length).filter((count) => count > 1)
  const isMany = counts.length > 1 && counts.reduce((a, b) => a * b) > FEW
  if (!(isMany || unions.some(picksOneField)) || structsOf(whole).length === 0) return undefined
  const uses = new Map<Codec, number>()
  const wanted = Math.min(COMBINATIONS.most, Math.max(COMBINATIONS.least, counts.length + 8, ...counts))
  const found: Codec[] = []
  for (let seed = 0; seed < wanted * 2 && found.length < wanted; seed++) {
    const combination = new Combination(algebra, new Draw(seed), uses, TRIES_PER_UNION * counts.reduce((a, b) => a + b))
    if (combination.add([whole])) found.push(combination.codec)
  }
  return found.length > 0 ? unionOf(found) : undefined
}
