import { type Codec, isObject } from '../lib/generate/descriptors/codec.js'
import { lenient } from '../lib/generate/descriptors/combinators.js'
import type { Member } from '../lib/generate/descriptors/containers.js'
import { isKind } from '../lib/generate/descriptors/kinds.js'
import type { CallbackCodec } from '../lib/generate/descriptors/objects.js'
import { plain } from '../lib/generate/descriptors/plain.js'
import type { KindEntries, ShapeRequest } from '../lib/generate/registry/entry.js'
import { built, fixed } from '../lib/generate/shapes/built.js'
import { choice } from '../lib/generate/shapes/choice.js'
import { tuple } from '../lib/generate/shapes/list.js'
import { printAccess } from '../lib/generate/shapes/print.js'
import type { Shape } from '../lib/generate/shapes/shape.js'
import { Spied } from '../lib/generate/shapes/spies.js'
import { withInheritedKeys } from '../lib/generate/shapes/suggested.js'
import { sieved } from './sieves.js'

type Asked = ShapeRequest<CallbackCodec>
type Ordered = number | string

const NAMES = ['a', 'b', 'c', 'd']

// As a rule a function names its declared parameters: currying reads its length, and the compiler infers types from it.
const parametersOf = (arity: number): string => `(${NAMES.slice(0, arity).join(', ')})`
const withLength = <F extends object>(fn: F, value: number): F => Object.defineProperty(fn, 'length', { value })

const isOrdered = (codec: Codec | undefined): boolean =>
  codec !== undefined && ['Number', 'Text'].includes(plain(codec)._tag!)

function membersOf(codec: Codec | undefined): readonly Member[] {
  const found = codec && plain(codec)
  return found && isKind(found, 'Struct') ? found.members : []
}

const castOf = (codec: Codec): ((value: unknown) => Ordered) => (plain(codec)._tag === 'Number' ? Number : String)
const body = (value: string): string => (value.startsWith('{') ? `(${value})` : value)

/** A function with nothing to draw. Its label in stored files is its source. */
const written = (source: string, make: () => unknown): Shape => fixed(source, source, make)

const constantResult = (result: Shape, arity: number): Shape =>
  built(result, {
    label: 'function',
    role: 'callback',
    make: (_, again) => withLength(() => again(), arity),
    print: (value) => `${parametersOf(arity)} => ${body(value)}`,
  })

/** Gives one of two results, by comparing the first argument, or one of its fields, with a threshold. */
function twoResults({ codec, part }: Asked, result: Shape): Shape[] {
  const [first] = codec.params
  const field = membersOf(first).find(({ type, optional }) => !optional && isOrdered(type))
  if (!field && !isOrdered(first)) return []
  // Written so that the compiler accepts it where the parameter's type is not inferred yet.
  const cast = castOf(field?.type ?? first)
  const operand = field ? `Object(a)${printAccess(field.key)}` : `${cast.name}(a)`
  const read = (argument: unknown): Ordered =>
    field ? (Object(argument) as Record<string, Ordered>)[field.key] : cast(argument)
  return [
    built<[Ordered, unknown, unknown]>(tuple([part(field?.type ?? first, '(0)'), result, result]), {
      label: `threshold function${field ? ` of ${field.key}` : ''}`,
      role: 'callback',
      make: ([threshold], again) =>
        withLength((argument: unknown) => again()[read(argument) > threshold ? 1 : 2], codec.params.length),
      print: (_, [threshold, above, rest]) =>
        `${parametersOf(codec.params.length)} => (${operand} > ${threshold.replace(/ as \w+$/, '')} ? ${above} : ${rest})`,
    }),
  ]
}

function comparisons({ params: [a, b], returns }: CallbackCodec): Shape[] {
  if (!a || !b || plain(a) !== plain(b)) return []
  if (returns.is(true) && returns.is(false))
    return [written('(a, b) => a === b', () => (x: unknown, y: unknown) => x === y)]
  if (!isOrdered(a) || ![-1, 0, 1].every((order) => returns.is(order))) return []
  return [
    castOf(a) === Number
      ? written(
          '(a, b) => Math.sign(Number(a) - Number(b)) || 0',
          () => (x: number, y: number) => Math.sign(x - y) || 0,
        )
      : written(
          '(a, b) => (String(a) < String(b) ? -1 : a === b ? 0 : 1)',
          () => (x: unknown, y: unknown) => (String(x) < String(y) ? -1 : x === y ? 0 : 1),
        ),
  ]
}

const echo = (index: number, arity: number): Shape =>
  written(`${parametersOf(arity)} => ${NAMES[index]}`, () => withLength((...args: unknown[]) => args[index], arity))

const returningThis = (): (() => unknown) =>
  function (this: unknown): unknown {
    return this
  }

/** The only function of a type whose result has no finite value. */
const throwing = (): Shape =>
  written('() => { throw new Error("refused") }', () => () => {
    throw new Error('refused')
  })

/** `new` yields the object that a function returns. The compiler does not know that, and takes `Object(…)` for anything. */
const constructors = (request: Asked): Shape =>
  built(sieved(request, request.part(request.codec.returns, '()'), { accepts: isObject }), {
    label: 'constructor',
    make: (_, again) =>
      function () {
        return again()
      },
    print: (value) => `Object(function () { return ${value} })`,
  })

function functions(request: Asked): Shape {
  const { codec, part } = request
  if (codec.constructs) return constructors(request)
  if (codec.returnsThis) return written('function () { return this }', returningThis)
  const result = withInheritedKeys(part(lenient(codec.returns), '()'), 0.12)
  const varied = plain(codec.returns)._tag === 'Constant' ? [] : [...twoResults(request, result), ...comparisons(codec)]
  const arity = codec.params.length
  const forms = [
    // An untyped parameter anywhere in an object keeps the compiler from inferring a type variable from that object.
    constantResult(result, codec.isMember ? 0 : arity),
    ...codec.echoes.map((index) => echo(index, arity)),
    ...(codec.returns.name === 'void' ? [] : varied),
  ]
  return new Spied(choice([...forms, throwing()], [...forms.map(() => 1), 0]), codec.arity)
}

/** Source text for a value with further members. A function's `name` and `length` are read-only until they are opened. */
export function printWithMembers([target, values]: readonly string[], members: readonly Member[]): string {
  const opened = members
    .filter(({ key }) => key === 'name' || key === 'length')
    .reduce((source, { key }) => `Object.defineProperty(${source}, "${key}", { writable: true })`, target)
  return `Object.assign(${opened}, ${values})`
}

const withMembers = (request: Asked, members: Codec): Shape =>
  built<[object, object]>(tuple([functions(request), request.part(members)]), {
    label: 'function with members',
    role: 'callback',
    make: ([fn, values]) => Object.defineProperties(fn, Object.getOwnPropertyDescriptors(values)),
    print: (_, parts) => printWithMembers(parts, membersOf(members)),
  })

export const callbacks = {
  Callback: (request: Asked) =>
    request.codec.members ? withMembers(request, request.codec.members) : functions(request),
} satisfies KindEntries
