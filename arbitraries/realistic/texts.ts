import * as at from './addresses.js'
import * as who from './people.js'
import * as prose from './prose.js'
import { SPANS } from './quantities.js'
import * as of from './sources.js'
import type { TextOf } from './sources.js'
import * as theme from './themes.js'
import type { Row } from './words.js'

const { oneOf, digits } = of

const TRADES = ['Logistics', 'Consulting', 'Software', 'Foods', 'Media', 'Labs', 'Design', 'Supply', 'Group', 'Energy']

const PICTURES = 'avatar|image|photo|picture|logo|icon|thumbnail|thumb|cover|banner|backdrop|img|poster|favicon'

const company: TextOf = ({ world, topic, draw }) =>
  topic.decided('company', draw.position.repeats, (random) =>
    world.language === 'en'
      ? `${world.faker(random).person.lastName()} ${random.pick(TRADES)}`
      : world.faker(random).company.name(),
  )
const bank: TextOf = (scene) =>
  `${at.city(scene)} ${scene.topic.random('bank').pick(['Savings Bank', 'National Bank', 'Credit Union'])}`
const colour = oneOf('red|blue|green|black|white|gray|yellow|orange|purple')
const sixDigits = of.hex(6)
const hexColour: TextOf = (scene) => `#${sixDigits(scene)}`
const role = oneOf('admin|member|editor|viewer|owner')
const status = oneOf('active|pending|completed')
const numeral =
  (count: number): TextOf =>
  ({ draw }) =>
    digits(draw, count)
const prefixed =
  (prefix: string, rest: TextOf): TextOf =>
  (scene) =>
    prefix + rest(scene)
const password: TextOf = (scene) => scene.topic.decided('password', 0, () => `${of.alphanumeric(10)(scene)}a7K!`)
const bcrypt = prefixed('$2b$10$', of.alphanumeric(53))
const site: TextOf = (scene) => `${at.city(scene)} ${scene.draw.pick(['Central', 'North', 'South', 'East', 'West'])}`
const initials: TextOf = (scene) => who.firstName(scene).charAt(0) + who.lastName(scene).charAt(0)
const middleName: TextOf = (scene) => scene.faker.person.firstName(who.sexOf(scene))
const version: TextOf = ({ draw }) => `${1 + draw.below(4)}.${draw.below(12)}.${draw.below(6)}`
const system = oneOf('Windows NT 10.0; Win64; x64|Macintosh; Intel Mac OS X 10_15_7|X11; Linux x86_64')
const userAgent: TextOf = (scene) =>
  `Mozilla/5.0 (${system(scene)}) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/${120 + scene.draw.below(20)}.0.0.0 Safari/537.36`
const displayed = (type: 'currency' | 'language', code: TextOf): TextOf => {
  const names = new Intl.DisplayNames('en', { type })
  return (scene) => names.of(code(scene))!
}

/** By the last words of a field's name. The first row that matches, and whose values fit, is used. */
export const TEXTS: readonly Row<TextOf>[] = [
  // People and contact
  ['full name', company, 'company'],
  ['e mail|e mail address|mail|reply to|cc|bcc', who.email],
  ['e mail|e mail address|mail|reply to|cc|bcc', who.shortEmail],
  ['first name|given name|fore name', who.firstName],
  ['middle name', middleName],
  ['last name|family name|sur name|maiden name', who.lastName],
  ['initials', initials],
  ['user name|login|handle|nick name|screen name|nick|twitter|github|instagram|discord|telegram', who.username],
  [
    'full name|author|owner|assignee|recipient|sender|manager|contact|customer|holder|artist|performer|by|user|creator|contact person|doctor|physician|teacher|agent name|approver|reviewer|instructor|organi[sz]er|director',
    who.fullName,
  ],
  ['gender|sex', who.sexOf],
  ['salutation|honorific', (scene) => (who.sexOf(scene) === 'male' ? 'Mr.' : 'Ms.')],
  ['pronouns', (scene) => (who.sexOf(scene) === 'male' ? 'he/him' : 'she/her')],
  ...[at.phone, ...['$1-$2-$3', '($1) $2-$3', '$1$2$3', '1$1$2$3'].map(at.phoneAs)].map((source): Row<TextOf> => [
    '(phone|telephone|tel|mobile|cell|fax|msisdn|whatsapp)( (number|no))?|contact (number|no)',
    source,
  ]),
  ['(phone|telephone) (extension|ext)', numeral(3)],
  ['job title|occupation|profession|job', theme.jobTitle],
  ['title|position|headline', theme.jobTitle, 'person'],
  ['department|dept', theme.department],
  ['bio|biography|about|description', prose.aboutCompany, 'company'],
  ['bio|biography|about|about me', prose.bio],
  ['description|summary', prose.bio, 'person'],
  ['role', role],
  ['visibility|privacy', oneOf('public|private')],
  ['password (hash|digest)|(hashed|encrypted) password', bcrypt],
  ['password|pass phrase|password confirmation|password confirm', password],
  // The web
  ['ip|ip address|ipv4|ip v4|remote addr', of.ipv4],
  ['ipv6|ip v6', of.ipv6],
  ['mac|mac address', ({ faker }) => `02${faker.internet.mac().slice(2)}`],
  [`(${PICTURES})( (url|uri|src|link))?`, of.image],
  [`(${PICTURES}) (path|file|file name)`, (scene) => new URL(of.image(scene)).pathname],
  ['url|uri|src', of.image, 'image'],
  ['url|uri|src', (scene) => `https://files.example.com/${of.fileName(scene)}`, 'file'],
  ['web site|home page|site|origin|blog|web|(base|website|site) url', of.site],
  ['url|uri|href|link|endpoint|self|src|callback|permalink|referr?er|webhook|linked in|facebook|youtube', of.url],
  ['host|host name|domain|domain name|server|fqdn', of.host],
  ['user agent|ua', userAgent],
  ['browser', oneOf('Chrome|Firefox|Safari|Edge')],
  ['device', oneOf('desktop|mobile|tablet')],
  ['payment (method|type)', oneOf('card|bank_transfer|cash|wallet')],
  ['(shipping|delivery) method', oneOf('standard|express|pickup')],
  ['http method|request method', oneOf('GET|POST|PUT|DELETE')],
  ['protocol|scheme', oneOf('https|http')],
  ['token type', oneOf('Bearer')],
  ['(insurance|service|shipping|energy) provider|insurer', company],
  ['provider', oneOf('google|github|apple|microsoft')],
  ['cron|cron expression|schedule', oneOf('0 9 * * 1|*/15 * * * *|0 0 * * *|30 6 1 * *')],
  ['(api|access|private|public|secret|idempotency|license|encryption) key', of.alphanumeric(32)],
  ['(tax|vat|national|external) identifier', numeral(9)],
  ['slug|alias|namespace|key|identifier|subdomain', of.slug],
  ['channel', oneOf('email|sms|web|phone')],
  ['source|medium', oneOf('website|email|referral|import')],
  // Places
  ['(address )?line 2|address 2|street 2|apartment|suite', ({ draw }) => `Suite ${1 + draw.below(40)}0`],
  ['street|street address|address line|line 1|address 1', at.street],
  [
    'address',
    (scene) => (scene.topic.layout?.find(/(city|town|zip|code)( id)?$/) ? at.street : at.wholeAddress)(scene),
  ],
  ['address', at.street],
  ['house number|building number|street number', numeral(2)],
  ['city|town|(sub)?locality|district level|district|location|destination|place', at.city],
  ['zip|zip code|postal code|post code|postal', at.zip],
  ['(state|province|region) (code|abbr|abbreviation)', at.regionCode],
  ['state', at.region, 'address'],
  ['state', at.regionCode, 'address'],
  ['province|region|county', at.region],
  ['province|region', at.regionCode],
  ['country code|country iso', at.countryCode],
  ['country code|alpha 3|iso 3', at.alpha3],
  ['code|iso|alpha 2', at.countryCode, 'country'],
  ['code|iso', at.alpha3, 'country'],
  ['country|nationality', at.country],
  ['country', at.countryCode],
  ['time zone|tz|time zone id', at.timeZone],
  ['locale|culture', at.locale],
  ['language|lang|language code|locale', at.language],
  ['venue|room', oneOf('Main Hall|Conference Room A|Studio 2|Library')],
  // Companies, products and money
  ['carrier|courier', oneOf('UPS|FedEx|DHL|USPS')],
  ['company|organi[sz]ation|org|employer|vendor|supplier|manufacturer|brand|merchant|publisher|issuer', company],
  ['institution|university|college|school', (scene) => `${at.city(scene)} College`],
  ['bank', bank],
  ['name', bank, 'bank'],
  ['product', theme.titleOf('product')],
  ['industry|sector', oneOf('Retail|Software|Manufacturing|Healthcare|Education|Logistics')],
  ['genre', oneOf('Drama|Comedy|Mystery|Romance|Fantasy')],
  ['category', theme.category],
  ['material', oneOf('Cotton|Steel|Wood|Leather|Ceramic')],
  ['isbn', ({ faker }) => faker.commerce.isbn({ separator: '' })],
  ['barcode|ean|upc|gtin', numeral(13)],
  ['currency|currency code', at.currency],
  ['code', at.currency, 'currency'],
  ['iban', ({ faker }) => faker.finance.iban()],
  ['bic|swift|swift code', ({ faker }) => faker.finance.bic()],
  ['card number|credit card|pan', ({ faker }) => faker.finance.creditCardNumber('visa').replaceAll('-', '')],
  ['card brand|card type', oneOf('visa|mastercard|amex')],
  ['cvv|cvc', numeral(3)],
  ['last 4|last four|pin', numeral(4)],
  ['otp|verification code', numeral(6)],
  ['account number|routing number|tax id|tax number|vat number|vat id|ssn', numeral(9)],
  ['tracking (number|code)', numeral(12)],
  ['invoice (number|no)', prefixed('INV-', numeral(5))],
  ['(coupon|promo|discount|voucher) code|coupon', ({ draw }) => `SAVE${5 * (1 + draw.below(8))}`],
  ['terms|payment terms?', oneOf('Net 30|Net 15|Net 60|Due on receipt')],
  ['unit|units|unit of measure', oneOf('kg|g|cm|m|l|piece')],
  ['plan|tier', oneOf('free|basic|pro|enterprise')],
  // Files and colours
  ['file name|file|attachment|original name', of.fileName],
  ['mime|mime type|content type|media type|file type', (scene) => of.fileType(scene)[1]],
  ['date format', oneOf('YYYY-MM-DD|DD/MM/YYYY|MM/DD/YYYY')],
  ['extension|ext|format', (scene) => of.fileType(scene)[0]],
  ['directory|dir|folder', (scene) => `/shared/${of.noun(scene)}`],
  ['(url|referr?er|page|request|route) path|route|pathname', (scene) => `/${of.noun(scene)}`],
  ['path', (scene) => `/${of.noun(scene)}/${of.fileName(scene)}`],
  ['encoding|charset', oneOf('utf-8')],
  [
    'hex|hex colou?r|colou?r code|(background|bg|text|border|fill|theme|accent|primary|secondary|brand) colou?r',
    hexColour,
  ],
  ['colou?r', colour],
  ['colou?r', hexColour],
  ['theme', oneOf('light|dark|system')],
  ['font|font family', oneOf('Inter|Roboto|Georgia|Helvetica')],
  ['emoji', oneOf('👍|🎉|🚀|👀')],
  // Names, by what they name
  ['name', who.fullName, 'person address'],
  ['name', company, 'company'],
  ['name', at.city, 'city'],
  ['name', site, 'site'],
  ['name', at.country, 'country'],
  ['name', at.street, 'street'],
  ['name', at.region, 'region'],
  ['name|title', of.fileName, 'file image'],
  ['name', ({ faker }) => faker.animal.petName(), 'pet'],
  ['name', of.noun, 'label'],
  ['name', (scene) => `${of.noun(scene)}-${scene.draw.pick(['api', 'app', 'service', 'tools'])}`, 'repository'],
  ['name', displayed('currency', at.currency), 'currency'],
  ['name', displayed('language', at.language), 'language'],
  ['code', at.language, 'language'],
  ['name', colour, 'colour'],
  ['name', role, 'role'],
  ['name|title', ({ faker }) => faker.book.title(), 'book'],
  ['name|title', ({ faker }) => faker.music.songName(), 'song'],
  ['team|group', theme.titleOf('team')],
  ['project|campaign', theme.titleOf('project')],
  ['label', (scene) => (scene.topic.layout?.find(/^(title|name)$/) ? of.noun : theme.title)(scene)],
  ['name|label|title|subject|headline|heading', theme.title],
  // Ids
  ['id|ids|uuid|guid|uid|gid', of.uuid],
  ['id', numeral(7)],
  ['sha|sha 1|commit|revision', of.hex(40)],
  ['hash|checksum|digest|etag|md5|fingerprint|signature', of.hex(32)],
  ['token|secret|nonce|salt|cursor', of.alphanumeric(32)],
  ['version', version],
  ['branch|commitish', oneOf('main|develop|release|staging')],
  ['(error|reason|failure) code', oneOf('not_found|invalid_request|timeout|forbidden')],
  ['sku|code|reference|ref|serial|model', of.code],
  ['number|no|num|iid', numeral(6)],
  // Prose
  ['description|desc|memo', prose.aboutPayment, 'payment'],
  ['description|desc', prose.aboutPlace, 'site city address'],
  ['caption|alt|alt text', prose.caption],
  ['error|error message|error description|failure (reason|message)', prose.error],
  ['message|details?|description', prose.error, 'error'],
  ['body|content|text|message', prose.comment, 'comment'],
  ['html', (scene) => `<p>${theme.description(scene)}</p>`],
  ['body|content|text|markdown', prose.body, 'article'],
  ['message|comment', theme.description, 'notice review'],
  ['comments?', prose.note, 'payment'],
  [
    'description|desc|summary|excerpt|abstract|subtitle|tagline|overview|details?|body|content|text|markdown',
    prose.description,
  ],
  ['message|msg|comments?|feedback|review|reply', prose.comment],
  ['notes?|memo|remarks?', prose.note],
  ['instructions?|hint|help', prose.instructions],
  ['reason|justification', prose.reason],
  ['question|prompt', prose.question],
  ['answer|response', prose.answer],
  ['scope|scopes|permission|access', oneOf('read|write|admin')],
  ['action|operation|event|event type', oneOf('create|update|delete|view')],
  ['status|state|stage', status],
  ['priority|severity|level|difficulty', oneOf('low|medium|high')],
  ['type|kind|mode|method|strategy|variant', oneOf('standard|basic|default|custom')],
  ['size', oneOf('S|M|L|XL')],
  ['platform|os', oneOf('linux|windows|macos|ios|android')],
  ['environment|env', oneOf('production|staging|development')],
  [SPANS, ({ draw }) => `${5 * (1 + draw.below(11))} minutes`],
  ['frequency|interval|period|cycle|recurrence', oneOf('daily|weekly|monthly|yearly')],
  ['sort|sort order|direction|order', oneOf('asc|desc')],
  ['tag|keyword|topic|term|query|search|skill|interest|feature', of.noun],
]

/** For text that matches no row, or whose rules refuse that row's. A format shows itself by what it accepts. */
export const OTHER_TEXTS: readonly TextOf[] = [
  of.noun,
  of.slug,
  who.email,
  who.shortEmail,
  of.url,
  of.host,
  of.uuid,
  of.ipv4,
  of.ipv6,
  at.phone,
  of.code,
]
