import { entryOf } from '../../lib/generate/descriptors/codec.js'
import * as at from './addresses.js'
import * as who from './people.js'
import { COUNTRIES } from './places.js'
import type { Range } from './quantities.js'
import * as of from './sources.js'
import type { TextOf } from './sources.js'
import type { World } from './world.js'

const CITIES = new Set(COUNTRIES.flatMap(({ cities }) => cities.map(({ name }) => name)))

const isFirstName = (text: string, world: World): boolean =>
  world.namesFor('female').has(text) || world.namesFor('male').has(text) || world.namesFor('generic').has(text)

const KINDS: readonly (readonly [(text: string, world: World) => boolean, TextOf])[] = [
  [(text) => /^\S+@\S+\.\w+$/.test(text), who.email],
  [(text) => /^https?:.*\.(png|jpe?g|webp|gif)$/.test(text), of.image],
  [(text) => /^https?:\/\/[^/]+\/?$/.test(text), of.site],
  [(text) => /^https?:\/\//.test(text), of.url],
  [(text) => /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/.test(text), of.uuid],
  [(text) => /^\d+(\.\d+){3}$/.test(text), of.ipv4],
  [(text) => /^\+\d[\d ()-]{8,}$/.test(text), at.phone],
  [(text) => /^\(?\d{3}\)?[ .-]\d{3}[ .-]\d{4}$/.test(text), at.phoneAs('$1-$2-$3')],
  [(text) => CITIES.has(text), at.city],
  [isFirstName, who.firstName],
  [(text, world) => /^\p{Lu}\S+ \p{Lu}\S+$/u.test(text) && isFirstName(text.split(' ')[0], world), who.fullName],
]

const ALPHABETS: Record<string, TextOf> = {
  digit: of.oneOf('1|2|3|4|5|6|7|8|9'),
  upper: of.upperCase(1),
  lower: of.oneOf('a|b|c|d|e|f'),
}

/** Another code of the same pattern, such as `INV-2041` or `cus_9f3a1c`: its prefix stays. */
function likeCode(example: string): TextOf {
  const [, prefix, rest] = /^((?:[A-Za-z]+[-_:])*)(.*)$/s.exec(example)!
  const kindOf = (letter: string): string => (/\d/.test(letter) ? 'digit' : /[A-Z]/.test(letter) ? 'upper' : 'lower')
  return (scene) => prefix + rest.replace(/[A-Za-z\d]/g, (letter) => entryOf(ALPHABETS, kindOf(letter))!(scene))
}

const isCode = (text: string): boolean =>
  /^[\w:-]{4,64}$/.test(text) && /\d.*\d/.test(text) && !/^\d{4}-\d\d/.test(text)

/** The kind of text that a schema's examples show, if it is one that we can make. */
export function sourceLike(examples: readonly unknown[], world: World): TextOf | undefined {
  const example = examples.find((each) => typeof each === 'string')
  if (example === undefined) return undefined
  return KINDS.find(([shows]) => shows(example, world))?.[1] ?? (isCode(example) ? likeCode(example) : undefined)
}

/** Numbers of the size that a schema's examples show. */
export function rangeLike(examples: readonly unknown[]): Range | undefined {
  const sizes = examples.filter((each): each is number => typeof each === 'number' && each > 1)
  if (sizes.length === 0) return undefined
  const decimals = Math.max(...sizes.map((size) => String(size).split('.')[1]?.length ?? 0))
  return [Math.min(...sizes) / 2, Math.max(...sizes) * 1.5, Math.min(decimals, 6)]
}
