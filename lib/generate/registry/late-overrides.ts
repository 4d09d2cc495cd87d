import { type Codec, passes } from '../descriptors/codec.js'
import { built } from '../shapes/built.js'
import { constant } from '../shapes/constant.js'
import { filter } from '../shapes/filter.js'
import { list, tuple } from '../shapes/list.js'
import { position } from '../shapes/number.js'
import { isShape, type Shape } from '../shapes/shape.js'
import { type Compute, fill, refusal } from './computed.js'
import { patch, segmentsOf } from './paths.js'

/** What is set at a path of the finished value. `undefined` removes the field. */
export type Late = readonly [path: string, source: Shape | Compute | undefined]

/** How many values are drawn for a path through a list. */
const DRAWN_PER_LIST = 8

function setLate(root: unknown, [path, source]: Late, start: number, drawn: readonly unknown[]): void {
  patch(root, segmentsOf(path), start, (holder, key, index) => {
    if (typeof source === 'function')
      fill({ path, segment: '', compute: source, order: 0 }, { holder, key, index }, () => root)
    else if (source === undefined) delete holder[key]
    else holder[key] = drawn[index % drawn.length]
  })
}

/** Applies to finished values what found no place in the type: paths into a transform's result or a foreign arbitrary. */
export function withLate(root: Shape, late: readonly Late[], check: Codec | undefined): Shape {
  const paths = late.map(([path]) => path)
  const drawn = late.map(([path, source]) => {
    const length = path.includes('[]') ? DRAWN_PER_LIST : 1
    return list({ rest: isShape(source) ? source : constant(source && null), min: length, max: length })
  })
  const make = ([whole, start, ...values]: [unknown, number, ...unknown[][]]): unknown => {
    const value = paths.includes('') ? values[paths.indexOf('')][0] : whole
    for (const [at, each] of late.entries()) setLate(value, each, start, values[at])
    return value
  }
  const patched = built(tuple([root, position(), ...drawn]), { label: 'overridden', make })
  if (!check) return patched
  const accepts = (value: unknown): boolean => passes(check.is, value)
  return filter(patched, { accepts, positional: true, refusal: (value) => refusal(paths.join(', '), check, value) })
}
