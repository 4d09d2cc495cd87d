import type { StandInCodec } from '../lib/generate/descriptors/objects.js'
import type { KindEntries, ShapeRequest } from '../lib/generate/registry/entry.js'
import { built } from '../lib/generate/shapes/built.js'
import { fields } from '../lib/generate/shapes/fields.js'
import { tuple } from '../lib/generate/shapes/list.js'
import type { Shape } from '../lib/generate/shapes/shape.js'
import { gapIn, StandIn } from '../lib/generate/shapes/stand-in.js'
import { printWithMembers } from './callbacks.js'

function membersOf({ codec, part }: ShapeRequest<StandInCodec>): Shape {
  return fields(
    codec.members.map(({ key, type, optional }) => ({
      key,
      optional: true,
      usual: !optional,
      shape: part(type, `.${key}`),
    })),
  )
}

function standIn(request: ShapeRequest<StandInCodec>): Shape {
  const { base, names, declared } = request.codec
  const whole = base
    ? built<[object, object]>(tuple([request.part(base), membersOf(request)]), {
        // `await` and `then` refuse a proxy of a promise, so its own methods are bound to it.
        make: ([target, members]) => Object.defineProperties(bound(target), Object.getOwnPropertyDescriptors(members)),
        print: (_, parts) => printWithMembers(parts, base._tag === 'Callback' ? request.codec.members : []),
      })
    : membersOf(request)
  return new StandIn(whole, names[0], new Set(declared))
}

const bound = (target: object): object =>
  target instanceof Promise
    ? // oxlint-disable-next-line unicorn/no-thenable -- it stands for a promise
      { then: target.then.bind(target), catch: target.catch.bind(target), finally: target.finally.bind(target) }
    : target

export const standIns = {
  StandIn: standIn,
  /** A method that answers by its first argument, as one that reads settings does. */
  Lookup: (request) =>
    built(standIn(request), {
      label: 'lookup',
      make: (_, again: () => Record<string, unknown>) => (key: string) => {
        if (!request.codec.declared.includes(key)) throw gapIn(request.codec.names[0], key)
        return again()[key]
      },
      print: (answers) => `(key) => ${answers}[key]`,
    }),
} satisfies KindEntries
