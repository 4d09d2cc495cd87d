import { isObject } from '../../generate/descriptors/codec.js'
import { readText } from '../../files/decode.js'
import { messageOf } from '../../generate/shapes/errors.js'
import { showable } from '../../generate/shapes/print.js'
import type { Json } from '../../generate/shapes/stored.js'

/** One kind of stored file. Its version rises only with a change that an older reader would misread. */
export interface Format<T> {
  readonly name: string
  readonly version: number
  readonly holds: (content: Record<string, unknown>) => content is Record<string, unknown> & T
}

export const hasTexts = (value: unknown, keys: readonly string[]): value is Record<string, unknown> =>
  isObject(value) && keys.every((key) => typeof value[key] === 'string')

export const isListOf = (value: unknown, isItem: (item: unknown) => boolean): value is unknown[] =>
  Array.isArray(value) && value.every(isItem)

const MAX_NESTING = 500

function nestsTooDeep(json: unknown, depth = 0): boolean {
  return depth > MAX_NESTING || (isObject(json) && Object.values(json).some((part) => nestsTooDeep(part, depth + 1)))
}

/** Why some text is not JSON: the first sign that fits decides. */
const DAMAGES: readonly (readonly [RegExp, string])[] = [
  [/^(<{7}|={7}|>{7})( |$)/m, 'it has conflict markers'],
  [/^(\{[^]*[^}]|\{|)$/, 'it is cut short'],
]

function damageOf(text: string | undefined, error: unknown): string {
  const known = text === undefined ? undefined : DAMAGES.find(([sign]) => sign.test(text.trim()))
  return known?.[1] ?? showable(messageOf(error)).slice(0, 80).replaceAll('\n', ' ')
}

/** The file's content, or why it can't be used. It is parsed as JSON and never evaluated. */
export function readStored<T>(
  file: string,
  { name, version, holds }: Format<T>,
): { content: T; problem?: undefined } | { problem: string; isNewer?: boolean } {
  let text: string | undefined
  let content: unknown
  try {
    text = readText(file)
    content = JSON.parse(text)
  } catch (error) {
    return { problem: `is damaged (${damageOf(text, error)})` }
  }
  if (!isObject(content) || content.format !== name || typeof content.version !== 'number')
    return { problem: `is damaged, or is not an ${name} file` }
  if (content.version > version)
    return { problem: `has version ${content.version}, which needs a newer arbitype`, isNewer: true }
  return content.version === version && !nestsTooDeep(content) && holds(content)
    ? { content }
    : { problem: 'is damaged (its fields are not as expected)' }
}

/** One line a field, and one an item of a list, so that a diff stays small. */
export function printStored<T extends object>({ name, version }: Format<T>, content: T): string {
  const line = (value: unknown): string => showable(JSON.stringify(value))
  const fields = Object.entries({ format: name, version, ...content }).filter(([, value]) => value !== undefined)
  const printed = fields.map(([key, value]) =>
    key !== 'input' && Array.isArray(value) && value.length > 0
      ? `  "${key}": [\n${value.map((item) => `    ${line(item)}`).join(',\n')}\n  ]`
      : `  "${key}": ${line(value)}`,
  )
  return `{\n${printed.join(',\n')}\n}\n`
}

/** What a failure or a corpus belongs to: a target of a file, or a property, which has no file. */
export interface Owner {
  readonly file?: string
  readonly name: string
}

export interface SavedFailure extends Owner {
  /** For people. It is never read. */
  readonly call: string
  readonly input: Json
  /** The guessed law that it broke, which then needs no new evidence. */
  readonly law?: string
}

const isOwned = ({ file, name }: Record<string, unknown>): boolean =>
  typeof name === 'string' && (file === undefined || typeof file === 'string')

export const FAILURE: Format<SavedFailure> = {
  name: 'arbitype-failure',
  version: 1,
  holds: (content): content is never => isOwned(content) && typeof content.call === 'string' && 'input' in content,
}

export const CORPUS: Format<Owner & { readonly inputs: Json[] }> = {
  name: 'arbitype-corpus',
  version: 1,
  holds: (content): content is never => isOwned(content) && Array.isArray(content.inputs),
}
