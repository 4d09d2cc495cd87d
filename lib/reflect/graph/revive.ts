import * as t from 'io-ts'
import { ANY_OBJECT, ANY_VALUE, ANYTHING } from '../../generate/descriptors/anything.js'
import { type Codec, type Constructor, define } from '../../generate/descriptors/codec.js'
import { alias, lazy, lenient, type UnionCodec, ungenerated, unionOf } from '../../generate/descriptors/combinators.js'
import { type ListCodec, listOf, type Member, structOf } from '../../generate/descriptors/containers.js'
import { intersect } from '../../generate/descriptors/intersect.js'
import { callbackOf, globalOf, instanceOf, type Maker, standInOf } from '../../generate/descriptors/objects.js'
import { indexOf, plain } from '../../generate/descriptors/plain.js'
import { constantOf, never, textOf } from '../../generate/descriptors/scalars.js'
import { printAccess } from '../../generate/shapes/print.js'
import { loadValue } from '../../generate/shapes/stored.js'
import { castIf, isBrand, ruledBy } from './marks.js'
import { constrain } from './constraints.js'
import type { MakerNode, MemberNode, NodeId, Nodes, ParameterNode, Primitive, Reference, TypeGraph } from './graph.js'
import { nodeIn } from './graph.js'
import type { Hints } from '../../generate/shapes/draw.js'

/** The running program, as a graph needs it. */
export interface Runtime {
  readonly valueOf: (reference: Reference) => unknown
  /** Runs a user's constructor. */
  readonly contain?: (make: () => unknown) => unknown
  /** Grows with what constructors look for in the arguments that they refuse. */
  readonly hints?: Hints
  /** The module whose enums a printed call may name. */
  readonly home?: string
  /** Whether a node that has a stand-in is to be replaced by it. */
  readonly replaces?: (id: NodeId) => boolean
}

const primitives: Record<Primitive, Codec> = {
  string: t.string,
  number: t.number,
  bigint: t.bigint,
  boolean: t.boolean,
  symbol: globalOf('Symbol'),
  any: define('Any', 'any', () => true, { type: ANY_VALUE.type, isUntyped: true }),
  unknown: ANY_VALUE,
  void: define('Any', 'void', () => true, { type: t.undefined }),
  undefined: t.undefined,
  null: t.null,
  never: never('the type is never'),
  object: ANY_OBJECT,
}

/** Members such as `__brand` and `_URI` exist only in types, so a result may lack them. */
const PHANTOM = /^_(?!tag$|id$)|brand/i
/** Past this depth a node is revived when it is needed, so that a large graph does not overflow the stack. */
const EAGER_DEPTH = 40

const METHOD = globalOf('Function')

type Revivers = { [Kind in keyof Nodes]: (node: Nodes[Kind], reviver: Reviver) => Codec }

function isCallback(id: NodeId, graph: TypeGraph): boolean {
  const node = nodeIn(graph, id)
  if (node.kind === 'named') return isCallback(node.type, graph)
  return node.kind === 'union' ? node.types.some((each) => isCallback(each, graph)) : node.kind === 'function'
}

/** The type of an object's member. A callback there is marked as one. */
function member(id: NodeId, avoidable: boolean, reviver: Reviver): Codec {
  if (reviver.checking || !isCallback(id, reviver.graph)) return avoidable ? reviver.avoidable(id) : reviver.codec(id)
  if (avoidable) return lenient(member(id, false, reviver))
  const node = nodeIn(reviver.graph, id)
  if (node.kind === 'named') return alias(member(node.type, false, reviver), { names: node.names })
  if (node.kind === 'union') return unionOf(node.types.map((each) => member(each, true, reviver)))
  return callback(node as Nodes['function'], reviver, true)
}

function object({ members, indexes, obstacle, name, classes = [] }: Nodes['object'], reviver: Reviver): Codec {
  const { checking } = reviver
  const struct = structOf({
    structural: true,
    members: members.map(({ key, type, optional, method }) => ({
      key,
      optional: optional || (checking && PHANTOM.test(key)),
      type: checking && method ? METHOD : member(type, optional, reviver),
    })),
    indexes: indexes.map(({ key, type }) => indexOf(reviver.codec(key), reviver.codec(type))),
  })
  if (checking) return struct
  const plainObject = obstacle ? ungenerated(name ?? struct.name, obstacle, name ? {} : { names: [] }) : struct
  return classes.length === 0
    ? plainObject
    : either([lenient(plainObject), ...classes.map((id) => lenient(reviver.real(id)))])
}

/** The first branch, the plainest, comes up most. */
const either = (types: readonly Codec[]): Codec =>
  unionOf(
    types,
    types.map((_, index) => (index === 0 ? 2 : 1)),
  )

function instance(
  { name, self, makers, subclasses, obstacle, fields, args = [] }: Nodes['class'],
  reviver: Reviver,
): Codec {
  const { valueOf, hints, contain = (make) => make() } = reviver.runtime
  const marks = { names: [name], class: (self && valueOf(self)) as Constructor | undefined }
  if (reviver.checking) return instanceOf({ ...marks, contain, makers: [] })
  const makerOf = ({ owner, method, params, settingsAt, isCall }: MakerNode): Maker => ({
    callee: isCall ? owner.printed : method ? owner.printed + printAccess(method) : `new ${owner.printed}`,
    typeArguments: isCall || method ? undefined : args.map((id) => reviver.codec(id).name),
    params:
      settingsAt === undefined
        ? reviver.arguments(params)
        : unionOf([reviver.arguments(params.slice(0, settingsAt)), lenient(reviver.arguments(params))], [1, 0]),
    fields: fields === undefined || method || isCall ? undefined : reviver.codec(fields),
    make: (args) => {
      const type = valueOf(owner) as Constructor & Record<string, (...args: unknown[]) => unknown>
      if (isCall) return Reflect.apply(type, undefined, args) as unknown
      return method ? type[method](...args) : Reflect.construct(type, args)
    },
  })
  const loaded = makers.filter(({ owner }) => typeof valueOf(owner) === 'function')
  const own = loaded.length > 0 ? [instanceOf({ ...marks, contain, hints, makers: loaded.map(makerOf) })] : []
  if (subclasses.length === 0)
    return own[0] ?? ungenerated(name, makers.length > 0 ? 'its module did not load' : obstacle, marks)
  return alias(either([...own, ...subclasses.map((id) => lenient(reviver.real(id)))]), marks)
}

function callback(
  { params, returns, echoes, returnsThis, constructs, members, arity }: Nodes['function'],
  reviver: Reviver,
  isMember = false,
): Codec {
  if (reviver.checking) return METHOD
  return callbackOf({
    params: params.map((id) => reviver.codec(id)),
    returns: intersect(returns.map((id) => reviver.codec(id))),
    members: members === undefined ? undefined : reviver.codec(members),
    echoes,
    arity,
    returnsThis,
    constructs,
    isMember,
  })
}

const standingIn = (members: readonly MemberNode[], reviver: Reviver): Member[] =>
  members.map(({ key, type, optional }) => ({ key, optional, type: member(type, true, reviver) }))

const revivers: Revivers = {
  primitive: ({ name }) => primitives[name],
  literal: ({ value, member }, { checking, runtime }) =>
    // Flags are combined, so a numeric enum's value need not be one of its members.
    checking && member && typeof value === 'number'
      ? t.number
      : constantOf(loadValue(value), member?.module === runtime.home ? member?.printed : undefined),
  union: ({ types }, reviver) => unionOf(types.map((id) => reviver.avoidable(id))),
  intersection: ({ types, isBranded }, reviver) => castIf(isBranded, intersect(types.map((id) => reviver.codec(id)))),
  list: ({ head, rest, tail, min }, reviver) =>
    listOf({
      head: head.map((id) => reviver.codec(id)),
      rest: rest === undefined ? undefined : reviver.codec(rest),
      tail: tail.map((id) => reviver.codec(id)),
      min,
    }),
  object: (node, reviver) => castIf(node.isBranded, object(node, reviver)),
  schema: ({ reference, type, isInput }, reviver) =>
    (reviver.checking ? undefined : ruledBy(reviver.runtime.valueOf(reference), isInput)) ?? reviver.codec(type),
  template: ({ pattern, model }) =>
    textOf({ patterns: [new RegExp(`^${pattern}$`, 'u')], models: [new RegExp(`^${model}$`, 'u')] }),
  global: ({ name, args }, reviver) =>
    globalOf(
      name,
      args.map((id) => reviver.codec(id)),
    ),
  function: callback,
  calls: () => METHOD,
  methods: () => ANYTHING,
  class: instance,
  value: ({ reference }, { runtime, checking }) =>
    checking ? ANYTHING : constantOf(runtime.valueOf(reference), reference.printed),
  named: ({ names, type, isNameable }, reviver) =>
    alias(reviver.codec(type), { names, cast: isNameable && isBrand(reviver.graph, type) ? names[0] : undefined }),
  constrained: ({ constraints, type, whereSuited }, reviver) => {
    const inner = reviver.codec(type)
    return lazy(inner.name, () => constrain(inner, constraints, whereSuited))
  },
  standIn: ({ name, members, declared, base }, reviver) =>
    reviver.checking
      ? ANYTHING
      : standInOf('StandIn', {
          names: [name],
          declared,
          members: standingIn(members, reviver),
          base: base === undefined ? undefined : reviver.codec(base),
        }),
  lookup: ({ members }, reviver) =>
    standInOf('Lookup', {
      names: ['a lookup'],
      declared: members.map(({ key }) => key),
      members: standingIn(members, reviver),
    }),
  variable: ({ type }, reviver) => (reviver.checking ? ANYTHING : reviver.codec(type)),
  unsupported: ({ name, reason, essential }) => ungenerated(name, reason, {}, essential),
}

/** Turns a graph's nodes into codecs: strict ones to generate from, or tolerant ones for `checking` a result. */
export class Reviver {
  private readonly codecs = new Map<NodeId, Codec>()
  private readonly reals = new Map<NodeId, Codec>()
  private depth = 0
  /** It has revived a stand-in. */
  hasStandIns = false

  constructor(
    readonly graph: TypeGraph,
    readonly runtime: Runtime,
    readonly checking = false,
  ) {}

  private revive(id: NodeId): Codec {
    const node = nodeIn(this.graph, id)
    this.depth++
    this.hasStandIns ||= node.kind === 'standIn'
    const isReplaced = node.standIn !== undefined && !this.checking && this.runtime.replaces?.(id)
    const codec = isReplaced ? this.codec(node.standIn) : revivers[node.kind](node as never, this)
    this.depth--
    return this.checking && this.graph.nullable
      ? alias(unionOf([codec, t.null, t.undefined]), { names: [codec.name] })
      : codec
  }

  codec(id: NodeId): Codec {
    if (this.codecs.has(id)) return this.codecs.get(id)!
    const { names = ['…'], name = names[0] } = nodeIn(this.graph, id) as { names?: string[]; name?: string }
    if (this.depth > EAGER_DEPTH)
      return this.codecs
        .set(
          id,
          lazy(name, () => this.revive(id)),
        )
        .get(id)!
    this.codecs.set(
      id,
      lazy(name, () => this.codecs.get(id)!),
    )
    return this.codecs.set(id, this.revive(id)).get(id)!
  }

  /** For a place where no stand-in will do: the instance whose method is the target, or a subclass. */
  real(id: NodeId): Codec {
    const node = nodeIn(this.graph, id)
    if (!this.runtime.replaces) return this.codec(id)
    if (node.kind === 'union' && node.types.length === 1) return this.real(node.types[0])
    if (node.kind === 'named') return alias(this.real(node.type), { names: node.names })
    if (node.standIn === undefined) return this.codec(id)
    if (!this.reals.has(id))
      this.reals.set(
        id,
        lazy('…', () => revivers[node.kind](node as never, this)),
      )
    return this.reals.get(id)!
  }

  /** For a place that can do without its type, if nothing generates that. */
  avoidable(id: NodeId): Codec {
    return this.checking || ['primitive', 'literal'].includes(nodeIn(this.graph, id).kind)
      ? this.codec(id)
      : lenient(this.codec(id))
  }

  /** The argument lists of a signature. */
  arguments(params: readonly ParameterNode[]): Codec {
    const fixed = params.filter(({ rest }) => !rest)
    const head = fixed.map(({ type, optional }) =>
      optional ? either([this.avoidable(type), t.undefined]) : this.codec(type),
    )
    const labels = params.map(({ name }) => name)
    const min = fixed.findLastIndex(({ optional }) => !optional) + 1
    const spread = (codec: Codec): Codec[] => {
      const found = plain(codec)
      if (found._tag === 'UnionType') return (found as UnionCodec).types.flatMap(spread)
      const list =
        found._tag === 'List' ? (found as ListCodec) : listOf({ rest: found._tag === 'Never' ? undefined : found })
      const bounds = { min: list.min > 0 ? head.length + list.min : min, max: head.length + list.max }
      return [listOf({ ...list, ...bounds, head: [...head, ...list.head], labels })]
    }
    return fixed.length === params.length
      ? listOf({ head, labels, min })
      : unionOf(spread(this.codec(params.at(-1)!.type)))
  }
}
