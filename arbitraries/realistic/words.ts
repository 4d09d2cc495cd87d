import type { Codec } from '../../lib/generate/descriptors/codec.js'
import { memoized } from '../../lib/generate/shapes/maps.js'
import { isKind } from '../../lib/generate/descriptors/kinds.js'
import type { Naming } from '../../lib/generate/registry/naming.js'

/** What a record is about, by a word of its name. */
const SUBJECTS = {
  person:
    /^(user|person|people|customer|client|member|employee|author|owner|contact|patient|student|teacher|driver|guest|buyer|seller|admin|manager|assignee|recipient|sender|profile|friend|player|staff|agent|creator|reviewer|artist|holder|cardholder|passenger|attendee|candidate|doctor|payer|committer|lead|participant|subscriber|instructor|applicant|visitor)$/,
  company:
    /^(company|organi[sz]ation|org|business|vendor|supplier|merchant|manufacturer|brand|employer|publisher|store|shop|carrier|agency|tenant|partner|issuer|insurer|workspace|club|school|airline|institution|restaurant|hotel)$/,
  bank: /^bank$/,
  product: /^(product|item|good|merchandise|variant|listing|line|sku|catalog|inventory|asset|equipment)$/,
  city: /^(city|town|locality)$/,
  site: /^(depot|venue|location|place|warehouse|branch|station|office|facility|property)$/,
  country: /^(country|nation)$/,
  street: /^(street|road)$/,
  address: /^(address|addresse|billing|shipping)$/,
  region: /^(state|province|region|county)$/,
  category: /^(category|genre|collection)$/,
  file: /^(file|attachment|upload|media)$/,
  image: /^(image|photo|picture|avatar|thumbnail|logo)$/,
  pet: /^(pet|dog|cat|animal)$/,
  label: /^(tag|label|topic|keyword)$/,
  repository: /^(repo|repository|package|bucket|channel|app|application|service|cluster|database|queue|device)$/,
  currency: /^currency$/,
  language: /^language$/,
  colour: /^colou?r$/,
  role: /^role$/,
  book: /^(book|movie|film)$/,
  song: /^(song|track|album)$/,
  article: /^(article|post|blog|page|story|document|doc|video|episode|entry|note|thread|bookmark|link)$/,
  task: /^(task|todo|issue|ticket|bug|card|case|milestone)$/,
  project: /^(project|board|campaign|initiative|goal|deal|opportunity)$/,
  team: /^(team|group|department|division)$/,
  event: /^(event|meeting|booking|appointment|reservation|webinar|poll)$/,
  course: /^(course|lesson|class|quiz|chapter|module)$/,
  notice: /^(notification|alert|email|mail|announcement|reminder|template)$/,
  review: /^(review|rating|testimonial|feedback)$/,
  comment: /^(comment|message|reply|chat)$/,
  plan: /^(plan|tier|subscription)$/,
  job: /^(job|vacancy|opening|position)$/,
  payment: /^(payment|invoice|transaction|expense|charge|refund|transfer|bill|order|payout)$/,
  error: /^(error|exception|problem|failure)$/,
}

export type Subject = keyof typeof SUBJECTS

/** A record with no telling name may have a field that shows what it is about. */
const TELLING_FIELDS: readonly (readonly [RegExp, Subject])[] = [
  [/^(sku|price|unit price|in stock|barcode)$/, 'product'],
  [/^(mime type|file size|content type|extension)$/, 'file'],
  [/^(industry|vat number|employees|founded)$/, 'company'],
  [/(^| )(e ?mail|age|birth|birthday|dob|gender|avatar|user ?name|first name)( |$)/, 'person'],
  [/^(invoice number|order number|payment terms|amount)$/, 'payment'],
  [/^(assignee|assignee id|priority|due date|resolved at|completed|done)$/, 'task'],
  [/^(starts? at|start time|attendees|venue)$/, 'event'],
  [/^(rating|stars)$/, 'review'],
  [/^(street|zip|zip code|postal code|postcode|line ?1)$/, 'address'],
  [/(^| )phone( |$)/, 'person'],
]

export const singular = (word: string): string =>
  word
    .replace(/ies$/, 'y')
    .replace(/(ss|x|ch)es$/, '$1')
    .replace(/(?<![sui]|alia)s$/, '')

/** Words with the last of them in the singular. */
export const inSingular = (words: string): string => words.replace(/\w+$/, singular)

/** As in `modifieddate`, from a database that folds its names to lower case. */
const RUN_TOGETHER =
  /^(?!(?:candi|vali|accommo|consoli)date$|.*(?:val|pa|qu|ro|br|ap|ol)id$|(?:proto|stereo|arche)type$)([a-z]{4,})(id|name|number|date|code|type|status|price|cost|url|email|phone|address|description|qty)$/

/** The words of a name in any spelling, in lower case with a space between them. */
export const wordsOf = (name: string): string =>
  name
    .replace(/([A-Z]+)([A-Z][a-z]{2})|([a-z\d])([A-Z])|([a-z]{3})(\d)/g, '$1$3$5 $2$4$6')
    .replace(/[^A-Za-z\d]+/g, ' ')
    .trim()
    .toLowerCase()
    .replace(RUN_TOGETHER, '$1 $2')

/** Words that say how a record travels, and not what it is. */
const WRAPPING =
  /^(dto|input|output|request|response|schema|model|entity|type|data|info|details?|summary|simple|full|public|private|base|payload|create|update|new|list|ref|reference|object|props|row|record|compact|\d+)$/

/** The subject of a name is its last telling word: `userGroup` is a group, and no user. */
export function subjectIn(words: string): Subject | undefined {
  const last = singular(words.split(' ').findLast((word) => !WRAPPING.test(word)) ?? '')
  return (Object.keys(SUBJECTS) as Subject[]).find((subject) => SUBJECTS[subject].test(last))
}

const fieldsOf = memoized((codec: Codec): string[] =>
  (isKind(codec, 'Struct') ? codec.members : []).map(({ key }) => wordsOf(key)),
)

export const PLACE_FIELD = /(^| )(city|town|zip|zip code|postal code|post ?code|street|address|line ?1|province)$/

/** `state` is part of an address beside such fields, whatever the record is about. */
const hasAddress = (codec: Codec): boolean =>
  fieldsOf(codec).some(
    (words) => /(^| )country( code)?$/.test(words) || (PLACE_FIELD.test(words) && !/(mail|ip) address$/.test(words)),
  )

export function subjectOf({ codec, field, types }: NonNullable<Naming['holder']>): Subject | undefined {
  const fields = fieldsOf(codec)
  const named = [...types.toReversed(), field].map((name) => subjectIn(wordsOf(name)))
  // `logo: File` is more than a file.
  return (
    named.find((each) => each === 'image') ??
    named.find(Boolean) ??
    TELLING_FIELDS.find(([pattern]) => fields.some((words) => pattern.test(words)))?.[1]
  )
}

/** A row of a table: the words that a name ends in, what it gives, and the subjects that it is limited to. */
export type Row<Source> = readonly [ending: string, source: Source, subjects?: string]

export interface Match<Source> {
  readonly source: Source
  /** The words before those that matched. */
  readonly before: string
  readonly subject: Subject | undefined
}

const PHONE = /(^| )(tele)?phones?( numbers?)?$/

/** Later rows are other spellings, for a field whose rules refuse the first. */
const MAX_MATCHES = 5

/** Finds the rows that a place's names match, best first. */
export function tableOf<Source>(rows: readonly Row<Source>[]): (naming: Naming) => Match<Source>[] {
  const patterns = rows.map(([ending]) => new RegExp(`^(?:(.*?) )??(?:${ending.replaceAll(' ', ' ?')})(?: \\d)?$`))
  const find = (words: string, outer: Subject | undefined): Match<Source>[] =>
    rows.flatMap(([, source, subjects], index) => {
      const found = patterns[index].exec(words)
      const before = found?.[1] ?? ''
      const isPlain = /^(|display|full|legal|short|long|formatted|primary|official|meta|seo|internal|public)$/.test(
        before,
      )
      const subject = found
        ? (subjectIn(before) ?? (isPlain || outer === 'address' ? (outer ?? undefined) : undefined))
        : undefined
      return found && (!subjects || subjects.split(' ').includes(subject ?? '')) ? [{ source, before, subject }] : []
    })
  const findOnce = memoized((key: string) => find(...(JSON.parse(key) as [string, Subject])).slice(0, MAX_MATCHES))
  return ({ field, isItem, types, holder }) => {
    const fieldWords = wordsOf(field)
    const isRegion = /(^| )state$/.test(fieldWords) && holder && hasAddress(holder.codec)
    const subject = isRegion ? 'address' : holder && subjectOf(holder)
    const own = isItem ? inSingular(fieldWords.replace(/ list$/, '')) : fieldWords
    // In `email: { value }` and `total: { amount }`, it is the holder's name that tells.
    const ofHolder =
      /^(value|text|raw|en|default|number)$/.test(own) && holder
        ? wordsOf(holder.field).split(' ').map(singular).toReversed()
        : []
    const isInPhone = [holder?.field ?? '', ...(holder?.types ?? [])].some((name) => PHONE.test(wordsOf(name)))
    const ofPhone = isInPhone && /^(number|extension|ext)$/.test(own) ? [`phone ${own}`] : []
    return [...ofPhone, ...ofHolder, own, ...types.toReversed().map(wordsOf)].flatMap((words) =>
      findOnce(JSON.stringify([words, subject])),
    )
  }
}
