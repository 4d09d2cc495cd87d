import * as t from 'io-ts'
import { ANY_JSON, ANYTHING } from '../../generate/descriptors/anything.js'
import type { Codec } from '../../generate/descriptors/codec.js'
import {
  alias,
  converted,
  defined,
  either,
  lazy,
  lenient,
  refined,
  ungenerated,
  unionOf,
} from '../../generate/descriptors/combinators.js'
import { listOf, type Member, structOf, tupleOf } from '../../generate/descriptors/containers.js'
import { intersect } from '../../generate/descriptors/intersect.js'
import { isKind } from '../../generate/descriptors/kinds.js'
import { callbackOf, globalOf, standInOf } from '../../generate/descriptors/objects.js'
import { indexOf, plain } from '../../generate/descriptors/plain.js'
import { constantOf, textOf } from '../../generate/descriptors/scalars.js'
import { loadValue } from '../../generate/shapes/stored.js'
import { constrain } from './constraints.js'
import { type MemberNode, type NodeId, nodeIn, type Nodes, type ParameterNode, type TypeGraph } from './graph.js'
import { instance } from './instances.js'
import { castIf, isBrand } from './marks.js'
import { primitives, SENT } from './primitives.js'
import type { Runtime } from './runtime.js'
import { withSchema } from './schemas.js'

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

function object({ members, indexes, obstacle, name, classes = [], methods }: Nodes['object'], reviver: Reviver): Codec {
  const { checking } = reviver
  const struct = structOf({
    structural: true,
    members: members
      .filter(({ key }) => !checking || key !== '__proto__')
      .map(({ key, type, optional, method, isDefined }) => ({
        key,
        optional: optional || (checking && PHANTOM.test(key)),
        type:
          checking && method
            ? METHOD
            : isDefined && !checking
              ? defined(member(type, optional, reviver))
              : member(type, optional, reviver),
      })),
    indexes: indexes.map(({ key, type }) => indexOf(reviver.codec(key), reviver.codec(type))),
  })
  if (checking) return struct
  const written = methods === undefined ? struct : alias(struct, { provenance: 'forged' })
  const plainObject = obstacle ? ungenerated(name ?? struct.name, obstacle, name ? {} : { names: [] }) : written
  return classes.length === 0
    ? plainObject
    : either([lenient(plainObject), ...classes.map((id) => lenient(reviver.real(id)))])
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
  primitive: ({ name }, { runtime }) =>
    runtime.isJson && (name === 'any' || name === 'unknown') ? ANY_JSON : primitives[name],
  literal: ({ value, member }, { checking, runtime }) =>
    // Flags are combined, so a numeric enum's value need not be one of its members.
    checking && member && typeof value === 'number'
      ? t.number
      : constantOf(loadValue(value), member?.module === runtime.home ? member?.printed : undefined),
  union: ({ types, isOrdered }, reviver) =>
    unionOf(
      types.map((id) => reviver.avoidable(id)),
      isOrdered ? types.map((_, index) => Number(index === 0)) : undefined,
    ),
  literals: ({ value }) => unionOf(value.map((each) => constantOf(loadValue(each)))),
  intersection: ({ types, isBranded }, reviver) => {
    const whole = intersect(types.map((id) => reviver.codec(id)))
    return isBranded ? alias(whole, { cast: 'never', isBareBrand: true }) : whole
  },
  list: ({ head, rest, tail, min }, reviver) =>
    listOf({
      head: head.map((id) => reviver.codec(id)),
      rest: rest === undefined ? undefined : reviver.codec(rest),
      tail: tail.map((id) => reviver.codec(id)),
      min,
    }),
  object: (node, reviver) => castIf(node.isBranded, object(node, reviver)),
  schema: (node, reviver) => {
    const type = reviver.codec(node.type)
    if (reviver.checking) return type
    const find = (): Codec => withSchema(type, node.reference && reviver.runtime.valueOf(node.reference), node)
    // The type may hold itself, and is not ready to be looked at yet.
    return castIf(isBrand(reviver.graph, node.type), lazy(type.name, find))
  },
  template: ({ loose, pattern, model }, { checking }) =>
    textOf({ patterns: [new RegExp(`^${checking ? loose : pattern}$`, 'u')], models: [new RegExp(`^${model}$`, 'u')] }),
  joined: ({ texts, types, type }, reviver) => {
    const whole = reviver.codec(type)
    const join = (parts: unknown[]): string => String.raw({ raw: texts }, ...parts)
    if (reviver.checking) return whole
    return refined(converted(tupleOf(types.map((id) => reviver.codec(id))), join, whole.name), whole.is)
  },
  global: ({ name, args, isOpen }, reviver) =>
    globalOf(
      name,
      args.map((id) => reviver.codec(id)),
      0,
      Infinity,
      isOpen ? () => true : undefined,
    ),
  function: callback,
  calls: () => METHOD,
  methods: () => ANYTHING,
  class: (node, reviver) => instance(node, reviver),
  value: ({ reference }, { runtime, checking }) =>
    checking ? ANYTHING : constantOf(runtime.valueOf(reference), reference.printed),
  named: ({ names, type, isNameable, args = [] }, reviver) =>
    alias(reviver.codec(type), {
      names,
      cast: isNameable && isBrand(reviver.graph, type) ? names[0] : undefined,
      get args(): Codec[] {
        return args.map((id) => reviver.codec(id))
      },
    }),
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
  unsupported: ({ name, reason, essential, advice }) => ungenerated(name, reason, { advice }, essential),
}

/** Turns a graph's nodes into codecs: strict ones to generate from, or tolerant ones for `checking` a result. */
export class Reviver {
  private readonly codecs = new Map<NodeId, Codec>()
  private readonly reals = new Map<NodeId, Codec>()
  private ofJson: Reviver | undefined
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

  /** Data from outside is JSON, where its type is open. */
  private parameter({ type, optional, wayIn }: ParameterNode): Codec {
    const codecIn = (reviver: Reviver): Codec =>
      optional ? either([reviver.avoidable(type), t.undefined]) : reviver.codec(type)
    if (!wayIn || this.checking) return codecIn(this)
    this.ofJson ??= new Reviver(this.graph, { ...this.runtime, isJson: true })
    const sent = this.ofJson.codec(type) === ANY_JSON ? SENT[wayIn.holds] : codecIn(this.ofJson)
    return alias(sent, { provenance: 'outside' })
  }

  /** The argument lists of a signature. `given` has the codecs of some positions. */
  arguments(params: readonly ParameterNode[], given: Readonly<Record<number, Codec>> = {}): Codec {
    const fixed = params.filter(({ rest }) => !rest)
    const head = fixed.map((param, position) => given[position] ?? this.parameter(param))
    const labels = params.map(({ name }) => name)
    const min = fixed.findLastIndex(({ optional }) => !optional) + 1
    const spread = (codec: Codec): Codec[] => {
      const found = plain(codec)
      if (isKind(found, 'UnionType')) return found.types.flatMap(spread)
      const list = isKind(found, 'List') ? found : listOf({ rest: found._tag === 'Never' ? undefined : found })
      const bounds = { min: list.min > 0 ? head.length + list.min : min, max: head.length + list.max }
      return [listOf({ ...list, ...bounds, head: [...head, ...list.head], labels })]
    }
    return fixed.length === params.length
      ? listOf({ head, labels, min })
      : unionOf(spread(this.codec(params.at(-1)!.type)))
  }
}
