import { type Codec, passes } from '../lib/generate/descriptors/codec.js'
import type { ShapeRequest } from '../lib/generate/registry/entry.js'
import { noValue } from '../lib/generate/registry/messages.js'
import { nothing } from '../lib/generate/shapes/constant.js'
import { filter, type FilterRules } from '../lib/generate/shapes/filter.js'
import { clip, printValue } from '../lib/generate/shapes/print.js'
import type { Shape } from '../lib/generate/shapes/shape.js'

type Asked = Pick<ShapeRequest, 'codec' | 'path'>

export const impossible = ({ codec, path }: Asked, cause: string): Shape => nothing(noValue(codec, path, cause))

/** The values of a shape that pass a test, which is the codec's own guard unless another is given. */
export function sieved({ codec, path }: Asked, shape: Shape, rules: Partial<FilterRules> = {}): Shape {
  const test = rules.accepts ?? (codec as Codec).is
  return filter(shape, {
    refusal: (last) => {
      const issue = (codec as { issueOf?: (value: unknown) => string }).issueOf?.(last)
      return noValue(
        codec,
        path,
        `it refused every value that was tried, such as ${clip(printValue(last), 60)}${issue ? ` (${issue})` : ''}`,
      )
    },
    ...rules,
    accepts: (value) => passes(test, value),
  })
}
