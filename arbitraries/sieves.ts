import { passes } from '../lib/generate/descriptors/codec.js'
import type { ShapeRequest } from '../lib/generate/registry/entry.js'
import { fewValues, noValue, type Placed } from '../lib/generate/registry/messages.js'
import { nothing } from '../lib/generate/shapes/constant.js'
import { filter, type FilterRules } from '../lib/generate/shapes/filter.js'
import { clip, printValue } from '../lib/generate/shapes/print.js'
import type { Shape } from '../lib/generate/shapes/shape.js'
import { someLeaf } from '../lib/generate/shapes/walk.js'
import { FORMAT_NAMES, formatPattern } from '../lib/generate/text/formats.js'
import { examplesOf, literalsOf } from '../lib/generate/text/literals.js'
import { hintsFor, listenTo } from '../lib/generate/text/sought.js'

type Test = (value: never) => boolean

export const impossible = (placed: Placed, cause: string): Shape => nothing(noValue(placed, cause))

/** The values of a shape that pass a test, which is the codec's own guard unless another is given. */
export function sieved(placed: Placed, shape: Shape, rules: Partial<FilterRules> = {}): Shape {
  const test = rules.accepts ?? placed.codec.is
  const refusal = (last: unknown): string => {
    const issue = (placed.codec as { issueOf?: (value: unknown) => string }).issueOf?.(last)
    const example = `${clip(printValue(last), 60)}${issue ? ` (${issue})` : ''}`
    return noValue(placed, `it refused every value that was tried, such as ${example}`)
  }
  return filter(shape, { refusal, ...rules, accepts: (value) => passes(test, value) })
}

/** The well-known formats whose text a test accepts. One that hands its text to a parser shows no pattern. */
const formatsAccepted = (predicate: Test): RegExp[] =>
  FORMAT_NAMES.map((name) => formatPattern(name)!).filter(({ source, flags }) =>
    examplesOf(source, flags, 3).some((text) => passes(predicate, text as never)),
  )

/** A refinement shows the patterns and prefixes that it wants by trying them, one after another. */
function learning(predicate: Test): FilterRules['learn'] {
  const sought = new Map<string, RegExp>()
  return (refused) => {
    const known = sought.size
    if (!refused.some((value) => someLeaf(value, (leaf) => typeof leaf === 'string'))) return undefined
    listenTo(() => refused.map((value) => passes(predicate, value as never)), sought)
    const formats = known === 0 && refused.some((value) => typeof value === 'string') ? formatsAccepted(predicate) : []
    return sought.size > known || formats.length > 0 ? hintsFor(sought, formats) : undefined
  }
}

/** Like `sieved`, for a user's own test, which may be narrow. `source` is the code whose literals are hints. */
export const searched = (request: ShapeRequest, shape: Shape, accepts: Test, source: unknown = accepts): Shape =>
  sieved(request, shape, {
    accepts,
    hints: literalsOf(source),
    learn: learning(accepts),
    onFew: (count) => request.note(fewValues(request, count)),
  })
