import type { Codec } from '../../lib/generate/descriptors/codec.js'
import type { StructCodec } from '../../lib/generate/descriptors/containers.js'
import { branchesOf, flattened } from '../../lib/generate/descriptors/intersect.js'
import { unrefined } from '../../lib/generate/descriptors/plain.js'
import { type Naming, namingAt, withTypeNames } from '../../lib/generate/registry/naming.js'
import { rulesOf } from '../../lib/generate/registry/rules.js'
import { inSingular, PLACE_FIELD, type Subject, subjectOf, wordsOf } from './words.js'

export interface Slot {
  readonly key: string
  readonly words: string
  readonly naming: Naming
  readonly isList: boolean
  readonly isRecord: boolean
  /** Text with no pattern or format to say what it holds. */
  readonly isFreeText: boolean
}

/** The fields of a wider record are drawn apart, past these. */
const MAX_SLOTS = 200

function isFreeText(type: Codec): boolean {
  const { pattern, format } = rulesOf(type, [])
  const branches = branchesOf(type).map((branch) => unrefined(flattened(branch)))
  // A SQL type has no kind of its own until its entry is asked.
  const isText = ({ _tag, name }: Codec): boolean =>
    _tag === 'Text' || (_tag === 'Ungenerated' && /text|char/.test(name))
  return branches.some(isText) && pattern === undefined && format === undefined
}

/** What a kind of record and its fields are called. */
export class Layout {
  readonly slots: readonly Slot[]
  /** The names that it goes by, in the singular. The value at the top of a schema may have none. */
  readonly names: readonly string[]
  readonly subject: Subject | undefined
  readonly isItem: boolean
  /** It has no address to agree with, so its country may be any. */
  readonly isAnywhere: boolean

  constructor(codec: StructCodec, naming: Naming) {
    this.slots = codec.members.slice(0, MAX_SLOTS).map(({ key, type }) => {
      const kinds = branchesOf(type).map((branch) => unrefined(flattened(branch))._tag)
      const own = withTypeNames(namingAt(`.${key}`, naming, codec), type)
      return {
        key,
        words: wordsOf(key),
        naming: own,
        isList: kinds.includes('List'),
        isRecord: kinds.includes('Struct'),
        isFreeText: isFreeText(type),
      }
    })
    this.names = [...naming.types, naming.field].filter(Boolean).map((name) => inSingular(wordsOf(name)))
    this.subject = subjectOf({ ...naming, codec })
    this.isItem = naming.isItem
    const isAboutCountries = ['country', 'currency', 'language'].includes(this.subject ?? '')
    this.isAnywhere =
      isAboutCountries || (!!this.find(/(^| )country( code)?$/) && !this.find(PLACE_FIELD) && !this.find(/phone|state/))
  }

  find(pattern: RegExp): Slot | undefined {
    return this.slots.find(({ words }) => pattern.test(words))
  }

  filter(pattern: RegExp): Slot[] {
    return this.slots.filter(({ words }) => pattern.test(words))
  }
}
