import { lenient } from '../lib/generate/descriptors/combinators.js'
import type { InstanceCodec, Maker } from '../lib/generate/descriptors/objects.js'
import type { KindEntries, ShapeRequest } from '../lib/generate/registry/entry.js'
import { noValue } from '../lib/generate/registry/messages.js'
import { built } from '../lib/generate/shapes/built.js'
import { choice } from '../lib/generate/shapes/choice.js'
import { watchClock } from '../lib/generate/shapes/clock.js'
import { messageOf } from '../lib/generate/shapes/errors.js'
import { filter } from '../lib/generate/shapes/filter.js'
import { tuple } from '../lib/generate/shapes/list.js'
import { clip } from '../lib/generate/shapes/print.js'
import type { Shape } from '../lib/generate/shapes/shape.js'
import { nameSpies } from '../lib/generate/shapes/spies.js'
import { styled } from '../lib/generate/shapes/wrapper.js'
import { literalsOf } from '../lib/generate/text/literals.js'

class Refused {
  constructor(readonly error: unknown) {}
}

/** Throws if `make` reads the clock. */
function withoutClock(make: () => unknown): unknown {
  let isRead = false
  const stop = watchClock(() => (isRead = true))
  try {
    const made = make()
    if (isRead) throw new Error('it reads the clock')
    return made
  } finally {
    stop()
  }
}

function filled(bare: Shape, fields: Shape, mayBeBare: boolean): Shape {
  const whole = built<[object, object]>(tuple([bare, fields]), {
    label: 'filled',
    make: ([instance, values]) => Object.assign(instance, values),
    print: (_, parts) => `Object.assign(${parts.join(', ')})`,
  })
  return mayBeBare ? choice([bare, whole], [1, 7]) : whole
}

function madeBy(request: ShapeRequest<InstanceCodec>, maker: Maker): Shape {
  const { callee, params, fields, make, typeArguments = [] } = maker
  const { codec, partIfAny, quietly } = request
  const attempt = (build: () => unknown): unknown => {
    try {
      return codec.contain(build)
    } catch (error) {
      return new Refused(error)
    }
  }
  const refusal = (last: unknown): string => {
    const example = last instanceof Refused ? ` (${clip(messageOf(last.error), 100)})` : ''
    return noValue(request, `${callee}(…) refused every argument that was tried${example}`)
  }
  const written = typeArguments.map((name) => (/^[\w {}:,<>]+$/.test(name) ? name : 'any'))
  // From an empty list the compiler infers `never`, and from one value not `unknown`.
  const isHidden = (args: string): boolean =>
    written.length > 0 && args !== '[]' && (args.includes('[]') || written.includes('unknown'))
  const print = (args: string): string =>
    `${callee}${isHidden(args) ? `<${written.join(', ')}>` : ''}(${args.slice(1, -1)})`
  const construct = (args: unknown[]): unknown => {
    nameSpies(args, "the constructor's arguments")
    return make(args)
  }
  // The user asked for an instance, and not for each way in which its library can make one.
  const given = codec.isForeign ? quietly(() => request.part(lenient(params))) : partIfAny(params)
  const bare = built(given, { label: callee, role: codec.class && 'instance', make: construct, print })
  // A function that is given generated methods, whose results it has made in turn, would run many times at each level.
  const lean = codec.class ? bare : styled(bare, { smallResults: true })
  const made = fields ? filled(lean, partIfAny(fields), fields.is({})) : lean
  return filter(made, {
    attempt,
    refusal,
    isSpare: !codec.class,
    hints: codec.hints ?? literalsOf(codec.class),
    accepts: (value: unknown) => !(value instanceof Refused) && codec.is(value),
  })
}

/** The clock would make a seed give other values, so what a factory reads from it comes only as a last resort. */
function instance(request: ShapeRequest<InstanceCodec>): Shape {
  const { makers, hasRealClock } = request.codec
  const mayAvoid = hasRealClock && makers.length > 1
  const timeless = (maker: Maker): Maker =>
    mayAvoid && !maker.callee.startsWith('new ')
      ? { ...maker, make: (args) => withoutClock(() => maker.make(args)) }
      : maker
  const usual = choice(makers.map((maker) => madeBy(request, timeless(maker))))
  const needsLastResort = mayAvoid && !makers.some(({ callee }) => callee.startsWith('new '))
  return needsLastResort ? choice([usual, choice(makers.map((maker) => madeBy(request, maker)))], [1, 0]) : usual
}

export const instances = { Instance: instance } satisfies KindEntries
