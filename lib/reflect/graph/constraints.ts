import { type Codec, entryOf } from '../../generate/descriptors/codec.js'
import { alias, ungenerated, unionOf } from '../../generate/descriptors/combinators.js'
import { branchesOf, flattened } from '../../generate/descriptors/intersect.js'
import { isKind } from '../../generate/descriptors/kinds.js'
import { numberIn, textOf } from '../../generate/descriptors/scalars.js'
import { also, bound, matching, multipleOf, type Rule, sized } from '../../generate/schemas/rules.js'
import { messageOf } from '../../generate/shapes/errors.js'
import { FORMAT_NAMES, formatPattern } from '../../generate/text/formats.js'
import { didYouMean, editsTo } from '../../generate/text/nearest.js'
import { parsePattern } from '../../generate/text/pattern.js'
import type { Constraints } from './graph.js'

interface Tag {
  /** What the tag applies to, in words and as kinds of codec. */
  readonly subject: readonly [string, RegExp]
  readonly rule: (text: string, kind: string) => Rule
}

function numeric(text: string): number {
  const value = Number(text.split(/\s/)[0].replaceAll('_', '') || NaN)
  if (Number.isNaN(value)) throw new Error('it needs a number')
  return value
}

const limit = (side: 'min' | 'max', inclusive: boolean): Tag => ({
  subject: ['numbers', /^(Number|BigInt)$/],
  rule: (text, kind) => bound(side, kind === 'BigInt' ? BigInt(text.split(/[\sn]/)[0]) : numeric(text), inclusive),
})

/** One edit turns a shorter name into another real one, as `uri` into `urn`. */
const SHORTEST_TYPO = 4

function isTypo(name: string): boolean {
  const isVersion = FORMAT_NAMES.includes(name.replace(/\d$/, ''))
  return !isVersion && Math.min(...editsTo(name, FORMAT_NAMES)) <= (name.length < SHORTEST_TYPO ? 0 : 1)
}

/** Anyone may coin a format, such as `password`, so an unknown one allows any text. */
function format(text: string): Rule {
  const [name] = text.split(/\s/)
  const model = formatPattern(name)
  if (model) return also(alias(textOf({ models: [model], format: name }), { names: [name] }))
  if (!isTypo(name)) return also(alias(textOf({}), { names: name ? [name] : [] }))
  return also(
    ungenerated(name, `@format ${name} is not a known format (${didYouMean(name, FORMAT_NAMES).trim()})`, {}, true),
  )
}

const NUMBERS = ['numbers', /^Number$/] as const
const STRINGS = ['strings', /^Text$/] as const
const LISTS = ['arrays, sets and maps', /^(List|Global:(\w*(Array|Set|Map)|Buffer))$/] as const

const tags: Record<string, Tag> = {
  minimum: limit('min', true),
  maximum: limit('max', true),
  exclusiveMinimum: limit('min', false),
  exclusiveMaximum: limit('max', false),
  integer: { subject: NUMBERS, rule: () => also(numberIn({ integer: true })) },
  multipleOf: { subject: NUMBERS, rule: (text) => multipleOf(numeric(text)) },
  minLength: { subject: STRINGS, rule: (text) => sized(numeric(text)) },
  maxLength: { subject: STRINGS, rule: (text) => sized(0, numeric(text)) },
  pattern: {
    subject: STRINGS,
    rule: (text) => {
      const [, source, flags] = /^\/(.+)\/([imsuv]*)$/.exec(text) ?? []
      return matching(source ? new RegExp(source, flags) : parsePattern(text))
    },
  },
  format: { subject: STRINGS, rule: format },
  minItems: { subject: LISTS, rule: (text) => sized(numeric(text)) },
  maxItems: { subject: LISTS, rule: (text) => sized(0, numeric(text)) },
}

export const isConstraint = (tag: string): boolean => entryOf(tags, tag) !== undefined

function kindOf(codec: Codec): string {
  const found = flattened(codec)
  if (isKind(found, 'RefinementType')) return kindOf(found.type)
  const literalKinds: Record<string, string> = { number: 'Number', string: 'Text', bigint: 'BigInt' }
  return (isKind(found, 'Constant') ? literalKinds[typeof found.value] : found._tag) ?? ''
}

/** Applies JSDoc constraints to the branches of a type that they suit. One that suits none is a mistake to report. */
export function constrain(type: Codec, constraints: Constraints, whereSuited = false): Codec {
  let branches = branchesOf(type).map((codec) => ({ codec, kind: kindOf(codec) }))
  for (const [name, text] of Object.entries(constraints)) {
    const {
      subject: [words, kinds],
      rule,
    } = tags[name]
    // Outside strings, `@format` names a width or a wire form, as in `int32`, and leaves the type as it is.
    if (name === 'format' && !branches.some(({ kind }) => kind === 'Text')) continue
    if (whereSuited && !branches.some(({ kind }) => kinds.test(kind))) continue
    try {
      if (!branches.some(({ kind }) => kinds.test(kind) || kind === 'Ungenerated'))
        throw new Error(`it applies to ${words}, not to ${type.name}`)
      branches = branches.map(({ codec, kind }) => ({
        kind,
        codec: kinds.test(kind) ? rule(text, kind)(codec) : codec,
      }))
    } catch (error) {
      return ungenerated(
        type.name,
        `@${`${name} ${text}`.trim()} is misplaced: ${messageOf(error)}`,
        { names: [] },
        true,
      )
    }
  }
  return unionOf(branches.map(({ codec }) => codec))
}
