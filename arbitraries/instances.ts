import type { InstanceCodec, Maker } from '../lib/generate/descriptors/objects.js'
import type { Entries, ShapeRequest } from '../lib/generate/registry/entry.js'
import { noValue } from '../lib/generate/registry/messages.js'
import { built } from '../lib/generate/shapes/built.js'
import { choice } from '../lib/generate/shapes/choice.js'
import { messageOf } from '../lib/generate/shapes/errors.js'
import { filter } from '../lib/generate/shapes/filter.js'
import { tuple } from '../lib/generate/shapes/list.js'
import { clip } from '../lib/generate/shapes/print.js'
import type { Shape } from '../lib/generate/shapes/shape.js'
import { nameSpies } from '../lib/generate/shapes/spies.js'
import { literalsOf } from '../lib/generate/text/literals.js'

class Refused {
  constructor(readonly error: unknown) {}
}

function filled(bare: Shape, fields: Shape, mayBeBare: boolean): Shape {
  const whole = built<[object, object]>(tuple([bare, fields]), {
    label: 'filled',
    make: ([instance, values]) => Object.assign(instance, values),
    print: (_, parts) => `Object.assign(${parts.join(', ')})`,
  })
  return mayBeBare ? choice([bare, whole], [1, 7]) : whole
}

function madeBy(
  { codec, path, partIfAny }: ShapeRequest<InstanceCodec>,
  { callee, params, fields, make, typeArguments = [] }: Maker,
): Shape {
  const attempt = (build: () => unknown): unknown => {
    try {
      return codec.contain(build)
    } catch (error) {
      return new Refused(error)
    }
  }
  const refusal = (last: unknown): string => {
    const example = last instanceof Refused ? ` (${clip(messageOf(last.error), 100)})` : ''
    return noValue(codec, path, `${callee}(…) refused every argument that was tried${example}`)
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
  const bare = built(partIfAny(params), { label: callee, make: construct, print })
  const made = fields ? filled(bare, partIfAny(fields), fields.is({})) : bare
  return filter(made, {
    attempt,
    refusal,
    hints: codec.hints ?? literalsOf(codec.class),
    accepts: (value: unknown) => !(value instanceof Refused) && codec.is(value),
  })
}

export const instances = {
  Instance: (request: ShapeRequest<InstanceCodec>) =>
    choice(request.codec.makers.map((maker) => madeBy(request, maker))),
} satisfies Entries
