import type { Codec } from '../descriptors/codec.js'
import type { UnknownCodec } from '../descriptors/combinators.js'
import { BUILT_IN_NAMES } from '../descriptors/names.js'
import { GenerationError } from '../shapes/errors.js'
import { clip, printText } from '../shapes/print.js'
import { didYouMean } from '../text/nearest.js'

const placed = (codec: Codec, path: string): string => `${clip(codec.name, 120)}${path ? ` at ${path}` : ''}`

function entryLine(codec: Codec, path: string): string {
  const isWord = /^[A-Za-z_$][\w$]*$/.test(codec.name)
  const isValue = !codec.own || typeof codec.source === 'function'
  const name = codec.own ? (codec.names?.[0] ?? '') : codec.name
  const byPath = `{ match: ({ path }) => path === ${printText(path).replace(/^"([^'\\]*)"$/, "'$1'")} }`
  const key = isWord && isValue ? codec.name : /^[\w$ .<>-]+$/.test(name) ? `'${name}'` : byPath
  return `registry.add(${key}, fc.…)`
}

export function noGenerator(codec: Codec, path: string, userNames: readonly string[]): GenerationError {
  const platform = codec.own ? 'it has no built-in entry' : "it is a custom codec, and its values can't be guessed"
  const { reason = platform, essential = false } = codec as Partial<UnknownCodec>
  const guess = typeof codec.source === 'string' ? didYouMean(codec.name, [...userNames, ...BUILT_IN_NAMES]) : ''
  const message = `No generator for ${placed(codec, path)}: ${reason}.${guess}\nAdd one: ${entryLine(codec, path)}`
  return Object.assign(new GenerationError(message), { avoidable: !essential })
}

/** Whether an optional field or a union may go without the part that caused the error. */
export const isAvoidable = (error: unknown): error is Error => (error as { avoidable?: boolean }).avoidable === true

export const noValue = (codec: Codec, path: string, cause: string): string =>
  `No value for ${placed(codec, path)}: ${cause}.\nLoosen the type, or add an entry: ${entryLine(codec, path)}`
