import { isKind } from '../../lib/generate/descriptors/kinds.js'
import type { Naming } from '../../lib/generate/registry/naming.js'

/** What a record is about, by a word of its name. */
const SUBJECTS = {
  person:
    /^(user|person|people|customer|client|member|employee|author|owner|contact|patient|student|teacher|driver|guest|buyer|seller|admin|manager|assignee|recipient|sender|profile|friend|player|staff|agent|creator|reviewer|artist|holder|cardholder|passenger|attendee|candidate|doctor|payer|billing|shipping|committer|lead|participant|subscriber)$/,
  company:
    /^(company|organi[sz]ation|org|business|vendor|supplier|merchant|manufacturer|brand|employer|publisher|store|shop|bank|carrier|agency|tenant|provider|partner|issuer|workspace|airline|institution|restaurant|hotel)$/,
  product: /^(product|item|good|merchandise|variant|listing|line|sku|catalog|inventory)$/,
  city: /^(city|town|locality|depot|venue|location|place|warehouse|branch|station)$/,
  country: /^(country|nation)$/,
  street: /^(street|road|address)$/,
  region: /^(state|province|region|county)$/,
  category: /^(category|department|genre|collection)$/,
  file: /^(file|attachment|document|upload|asset|image|photo|picture|media|video)$/,
  pet: /^(pet|dog|cat|animal)$/,
  label: /^(tag|label|topic|keyword)$/,
  repository: /^(repo|repository|package|bucket|channel|app|application|service|cluster|database|queue|device)$/,
  currency: /^currency$/,
  language: /^language$/,
  colour: /^colou?r$/,
  role: /^role$/,
  book: /^(book|movie|film|song|track|album)$/,
}

export type Subject = keyof typeof SUBJECTS

/** A record with no telling name may have a field that shows what it is about. */
const TELLING_FIELDS: readonly (readonly [RegExp, Subject])[] = [
  [/^(sku|price|unit price|in stock|barcode)$/, 'product'],
  [/^(mime type|file size|content type|extension)$/, 'file'],
  [/^(industry|vat number|employees|founded)$/, 'company'],
  [/(^| )(e ?mail|age|birth|birthday|dob|gender|avatar|user ?name|phone)( |$)/, 'person'],
]

const singular = (word: string): string =>
  word
    .replace(/ies$/, 'y')
    .replace(/(ss|x|ch)es$/, '$1')
    .replace(/(?<![sui]|alia)s$/, '')

/** The words of a name in any spelling, in lower case with a space between them. */
export const wordsOf = (name: string): string =>
  name
    .replace(/([A-Z]+)([A-Z][a-z]{2})|([a-z\d])([A-Z])|([a-z]{3})(\d)/g, '$1$3$5 $2$4$6')
    .replace(/[^A-Za-z\d]+/g, ' ')
    .trim()
    .toLowerCase()

/** Words that say how a record travels, and not what it is. */
const WRAPPING =
  /^(dto|input|output|request|response|schema|model|entity|type|data|info|details?|summary|simple|full|public|private|base|payload|create|update|new|list|ref|reference|object|props|row|record|compact|\d+)$/

/** The subject of a name is its last telling word: `userGroup` is a group, and no user. */
function subjectIn(words: string): Subject | undefined {
  const last = singular(words.split(' ').findLast((word) => !WRAPPING.test(word)) ?? '')
  return (Object.keys(SUBJECTS) as Subject[]).find((subject) => SUBJECTS[subject].test(last))
}

export function subjectOf({ codec, field, types }: NonNullable<Naming['holder']>): Subject | undefined {
  const fields = (isKind(codec, 'Struct') ? codec.members : []).map(({ key }) => wordsOf(key))
  const named = [...types.toReversed(), field].map((name) => subjectIn(wordsOf(name))).find(Boolean)
  return named ?? TELLING_FIELDS.find(([pattern]) => fields.some((words) => pattern.test(words)))?.[1]
}

/** A row of a table: the words that a name ends in, what it gives, and the subjects that it is limited to. */
export type Row<Source> = readonly [ending: string, source: Source, subjects?: string]

export interface Match<Source> {
  readonly source: Source
  /** The words before those that matched. */
  readonly before: string
}

/** Finds the rows that a place's names match, best first. */
export function tableOf<Source>(rows: readonly Row<Source>[]): (naming: Naming) => Match<Source>[] {
  const patterns = rows.map(([ending]) => new RegExp(`^(?:(.*?) )??(?:${ending.replaceAll(' ', ' ?')})(?: \\d)?$`))
  const find = (words: string, outer: Subject | undefined): Match<Source>[] =>
    rows.flatMap(([, source, subjects], index) => {
      const found = patterns[index].exec(words)
      const before = found?.[1] ?? ''
      const isPlain = /^(|display|full|legal|short|long|formatted|primary|official)$/.test(before)
      const subject = subjectIn(before) ?? (isPlain ? outer : undefined)
      return found && (!subjects || subjects.split(' ').includes(subject ?? '')) ? [{ source, before }] : []
    })
  return ({ field, isItem, types, holder }) => {
    const subject = holder && subjectOf(holder)
    const fieldWords = wordsOf(field)
    const own = isItem ? fieldWords.replace(/ list$/, '').replace(/\w+$/, singular) : fieldWords
    // In `email: { value }` and `total: { amount }`, it is the holder's name that tells.
    const ofHolder =
      /^(value|text|raw|en|default)$/.test(own) && holder ? [wordsOf(holder.field).replace(/\w+$/, singular)] : []
    return [...ofHolder, own, ...types.toReversed().map(wordsOf)].flatMap((words) => find(words, subject).slice(0, 2))
  }
}
