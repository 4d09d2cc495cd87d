import type { Codec } from '../descriptors/codec.js'
import type { UnknownCodec } from '../descriptors/combinators.js'
import { BUILT_IN_NAMES } from '../descriptors/names.js'
import { GenerationError } from '../shapes/errors.js'
import { clip, printText } from '../shapes/print.js'
import { didYouMean } from '../text/nearest.js'

/** A type at its place. `outer` holds the codecs that led to it there, which may have its name. */
export interface Placed {
  readonly codec: Codec
  readonly path: string
  readonly outer?: readonly Codec[]
}

/** A type that nothing generates. */
export interface Missing {
  readonly path: string
  readonly cause: string
  /** It also tells one type from another. */
  readonly advice: string
}

export type MissingError = Error & { readonly missing: Missing }

const MAX_LISTED = 20
const WRAPS = /^(Alias|Lenient|RecursiveType|Backed|IntersectionType|RefinementType|Parsed)$/

const quoted = (text: string): string => printText(text).replace(/^"([^'\\]*)"$/, "'$1'")

/** The name by which an entry takes this type and no other: not a generic's, nor that of a union around it. */
export function nameOf({ codec, outer = [] }: Placed): string | undefined {
  if (!codec.own) return codec.name
  const around = outer.slice(outer.findLastIndex(({ own, _tag = '' }) => !own || !WRAPS.test(_tag)) + 1)
  const named = [codec, ...around.toReversed()].filter(({ names }) => names?.length)
  return (named.find(({ args }) => !args?.length) ?? (codec.names?.length ? codec : undefined))?.names?.[0]
}

/** A call that adds an entry for a type. */
export function entryLine(placed: Placed): string {
  const { codec, path } = placed
  const name = nameOf(placed)
  const isVariable = /^[A-Z][\w$]*$/.test(codec.name) && (!codec.own || typeof codec.source === 'function')
  const byPath = `{ match: ({ path }) => path === ${quoted(path)} }`
  const key = isVariable ? codec.name : name !== undefined && name.length <= 80 ? quoted(name) : byPath
  return `registry.add(${key}, fc.…)`
}

const shown = ({ codec, path }: Placed): string => `${clip(codec.name, 120)}${path ? ` at ${clip(path, 200)}` : ''}`

export function missingAt(placed: Placed, userNames: readonly string[]): Missing {
  const { codec } = placed
  const platform = codec.own ? 'it has no built-in entry' : "it is a custom codec, and its values can't be guessed"
  const { reason = platform, advice } = codec as Partial<UnknownCodec>
  const guess = typeof codec.source === 'string' ? didYouMean(codec.name, [...userNames, ...BUILT_IN_NAMES]) : ''
  const cause = `No generator for ${shown(placed)}: ${reason}.${guess}`
  return { path: placed.path, cause, advice: advice ?? `Add one: ${entryLine(placed)}` }
}

/** The error for some missing generators. Each type is named once, at its first place. */
export function noGenerator(all: readonly Missing[], essential: boolean): GenerationError {
  const distinct = all.filter(({ advice }, index) => all.findIndex((other) => other.advice === advice) === index)
  const more = distinct.length > MAX_LISTED ? [`And ${distinct.length - MAX_LISTED} more types.`] : []
  const lines = [...distinct.slice(0, MAX_LISTED).map(({ cause, advice }) => `${cause}\n${advice}`), ...more]
  return Object.assign(new GenerationError(lines.join('\n')), { avoidable: !essential, missing: all[0] })
}

/** Whether the error is for want of a generator. */
export const isMissing = (error: unknown): error is Error => (error as { avoidable?: boolean }).avoidable !== undefined

/** Whether an optional field or a union may go without the part that caused the error. */
export const isAvoidable = (error: unknown): error is MissingError =>
  (error as { avoidable?: boolean }).avoidable === true

export const noValue = (placed: Placed, cause: string): string =>
  `No value for ${shown(placed)}: ${cause}.\nLoosen the type, or add an entry: ${entryLine(placed)}`

export const fewValues = (placed: Placed, count: number): string =>
  `Only ${count === 1 ? 'one value' : `${count} different values`} could be found for ${shown(placed)}. If it has more, add an entry: ${entryLine(placed)}`
