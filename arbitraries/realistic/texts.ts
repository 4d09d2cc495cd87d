import * as of from './sources.js'
import type { Scene, TextOf } from './sources.js'
import type { Row } from './words.js'

const { oneOf, digits } = of

const person =
  (part: 'first' | 'last' | 'sex'): TextOf =>
  ({ world, draw, before }) =>
    world.personOf(draw, before)[part]

const company: TextOf = ({ world, draw, before }) => world.faker(world.shared(draw, `company ${before}`)).company.name()
const product: TextOf = ({ faker }) => faker.commerce.productName()
const city: TextOf = ({ faker }) => faker.location.city()
const country: TextOf = ({ faker }) => faker.location.country()
const countryCode: TextOf = ({ faker }) => faker.location.countryCode()
const street: TextOf = ({ faker }) => faker.location.streetAddress()
const region: TextOf = ({ faker }) => faker.location.state()
const category: TextOf = ({ faker }) => faker.commerce.department()
const colour: TextOf = ({ faker }) => faker.color.human()
const hexColour: TextOf = (scene) => `#${of.hex(6)(scene)}`
const job: TextOf = ({ faker }) => faker.person.jobTitle()
const sentence: TextOf = ({ faker }) => faker.lorem.sentence()
const prose: TextOf = ({ faker }) => faker.lorem.sentences(2)
const token: TextOf = ({ faker }) => faker.string.alphanumeric(32)
const ip: TextOf = ({ faker }) => faker.internet.ipv4()
const currency: TextOf = ({ world, draw }) =>
  world.shared(draw, 'currency').pick(['USD', 'EUR', 'GBP', 'JPY', 'CAD', 'CHF'])
const role = oneOf('admin|member|editor|viewer|owner')
const status = oneOf('active|pending|completed|archived')
const locale = oneOf('en-US|en-GB|de-DE|fr-FR|es-ES|ja-JP|pt-BR')
const language = oneOf('en|de|fr|es|ja|pt')
const numeral =
  (count: number): TextOf =>
  ({ draw }) =>
    digits(draw, count)
const alpha3 = ({ faker }: Scene): string => faker.location.countryCode('alpha-3')

/** By the last words of a field's name. The first row that matches, and whose values fit, is used. */
export const TEXTS: readonly Row<TextOf>[] = [
  // People and contact
  ['full name', company, 'company'],
  ['e mail|e mail address|mail|reply to|cc|bcc', of.email],
  ['first name|given name|fore name|middle name', person('first')],
  ['last name|family name|sur name|maiden name', person('last')],
  ['user name|login|handle|nick name|screen name|nick|twitter|github', of.username],
  [
    'full name|author|owner|assignee|recipient|sender|manager|contact|customer|holder|artist|performer|by|user|creator',
    of.fullName,
  ],
  ['gender|sex', person('sex')],
  ['salutation|honorific', ({ world, draw, faker }) => faker.person.prefix(world.personOf(draw, '').sex)],
  [
    'phone|phone number|telephone|tel|mobile|mobile number|cell|fax|fax number|msisdn',
    ({ faker }) => faker.phone.number({ style: 'international' }),
  ],
  ['job title|occupation|profession|job', job],
  ['title|position', job, 'person'],
  ['bio|biography|about', ({ faker }) => of.capitalised(faker.person.bio())],
  ['role|permission', role],
  ['visibility|privacy', oneOf('public|private')],
  [
    'password|pass phrase|password confirmation|password confirm',
    ({ world, draw }) => `${world.faker(world.shared(draw, 'password')).internet.password({ length: 10 })}a7K!`,
  ],
  // The web
  ['ip|ip address|ipv4|ip v4|remote addr', ip],
  ['ipv6|ip v6', ({ faker }) => faker.internet.ipv6()],
  ['mac|mac address', ({ faker }) => faker.internet.mac()],
  ['(avatar|image|photo|picture|logo|icon|thumbnail|thumb|cover|banner|img|poster)( (url|uri|src|link))?', of.image],
  ['url|uri|src', of.image, 'file'],
  ['web site|home page|site|origin|blog|web|(base|website|site) url', of.site],
  ['url|uri|href|link|endpoint|self|src|callback|permalink|referr?er', of.url],
  ['host|host name|domain|domain name|server|fqdn', of.host],
  ['user agent|ua', ({ faker }) => faker.internet.userAgent()],
  ['http method', oneOf('GET|POST|PUT|DELETE')],
  ['protocol|scheme', oneOf('https|http')],
  ['slug|alias|namespace|key|channel|identifier', of.slug],
  // Places
  ['(address )?line 2|address 2|street 2|apartment|suite', ({ faker }) => faker.location.secondaryAddress()],
  ['street|street address|address|address line|line 1', street],
  ['house number|building number|street number', ({ faker }) => faker.location.buildingNumber()],
  ['city|town|(sub)?locality|district level|district|location|destination|place', city],
  ['zip|zip code|postal code|post code|postal', ({ faker }) => faker.location.zipCode()],
  ['(state|province|region) code', ({ faker }) => faker.location.state({ abbreviated: true })],
  ['state', region, 'street city person company'],
  ['province|region|county', region],
  ['country code|country iso', countryCode],
  ['country code', alpha3],
  ['code|iso', countryCode, 'country'],
  ['country|nationality', country],
  ['country', countryCode],
  ['time zone|tz|time zone id', ({ faker }) => faker.location.timeZone()],
  ['locale|culture', locale],
  ['language|lang|language code|locale', language],
  // Companies, products and money
  [
    'company|organi[sz]ation|org|employer|vendor|supplier|manufacturer|brand|merchant|publisher|carrier|bank|issuer',
    company,
  ],
  ['product', product],
  ['category|department|dept|industry|genre', category],
  ['material', ({ faker }) => faker.commerce.productMaterial()],
  ['isbn', ({ faker }) => faker.commerce.isbn({ separator: '' })],
  ['barcode|ean|upc|gtin', numeral(13)],
  ['currency|currency code', currency],
  ['code', currency, 'currency'],
  ['iban', ({ faker }) => faker.finance.iban()],
  ['bic|swift|swift code', ({ faker }) => faker.finance.bic()],
  ['card number|credit card|pan', ({ faker }) => faker.finance.creditCardNumber('visa').replaceAll('-', '')],
  ['card brand|card type', oneOf('visa|mastercard|amex')],
  ['cvv|cvc', numeral(3)],
  ['last 4|pin', numeral(4)],
  ['otp|verification code', numeral(6)],
  ['account number|routing number|tax id|vat number|ssn', numeral(9)],
  ['payment method', oneOf('card|bank_transfer|cash|wallet')],
  ['unit|units|unit of measure', oneOf('kg|g|cm|m|l|piece')],
  // Files and colours
  ['file name|file|attachment', of.fileName],
  ['mime|mime type|content type|media type', (scene) => of.fileType(scene)[1]],
  ['extension|ext|format', (scene) => of.fileType(scene)[0]],
  ['directory|dir|folder', (scene) => `/${of.noun(scene)}/${of.noun(scene)}`],
  ['path', (scene) => `/${of.noun(scene)}/${of.fileName(scene)}`],
  ['encoding|charset', oneOf('utf-8')],
  ['hex|hex colou?r|colou?r code|(background|bg|text|border|fill|theme|accent) colou?r|background', hexColour],
  ['colou?r', colour],
  ['colou?r', hexColour],
  // Names, by what they name
  ['name', of.fullName, 'person'],
  ['name', company, 'company'],
  ['name|title', product, 'product'],
  ['name', city, 'city'],
  ['name', country, 'country'],
  ['name', street, 'street'],
  ['name', region, 'region'],
  ['name|title', category, 'category'],
  ['name', of.fileName, 'file'],
  ['name', ({ faker }) => faker.animal.petName(), 'pet'],
  ['name', of.noun, 'label'],
  ['name', of.slug, 'repository'],
  ['name', ({ faker }) => faker.finance.currencyName(), 'currency'],
  ['name', oneOf('English|German|French|Spanish|Japanese'), 'language'],
  ['name', colour, 'colour'],
  ['name', role, 'role'],
  ['name|title', ({ faker }) => faker.book.title(), 'book'],
  ['name|label|group|team|project|plan', of.heading],
  // Ids
  ['id|ids|uuid|guid|uid|gid', of.uuid],
  ['id', numeral(7)],
  ['sha|sha 1|commit|revision', of.hex(40)],
  ['hash|checksum|digest|etag|md5|fingerprint|signature', of.hex(32)],
  ['token|secret|api key|access key|private key|public key|nonce|salt|cursor', token],
  ['version', ({ faker }) => faker.system.semver()],
  ['branch|commitish', oneOf('main|develop|release|staging')],
  ['sku|code|reference|ref|serial|coupon|model', of.code],
  ['number|no|num|iid', numeral(6)],
  // Titles and prose
  ['title|subject|headline|heading|caption|tagline', ({ faker }) => of.capitalised(faker.company.buzzPhrase())],
  ['description', ({ faker }) => faker.commerce.productDescription(), 'product'],
  ['html', (scene) => `<p>${sentence(scene)}</p>`],
  ['body|content|text|details?|instructions|review|markdown', prose],
  [
    'description|desc|summary|message|msg|comments?|notes?|memo|reason|error|excerpt|remarks?|feedback|answer|alt|hint',
    sentence,
  ],
  ['question', (scene) => sentence(scene).replace(/.$/, '?')],
  ['scope|scopes', oneOf('read|write|admin')],
  ['status|state', status],
  ['priority|severity|level', oneOf('low|medium|high')],
  ['type|kind|mode|tier', oneOf('standard|basic|premium|custom')],
  ['size', oneOf('S|M|L|XL')],
  ['platform|os', oneOf('linux|windows|macos|ios|android')],
  ['environment|env', oneOf('production|staging|development')],
  ['frequency|interval|period', oneOf('daily|weekly|monthly|yearly')],
  ['tag|keyword|topic|term|query|search', of.noun],
]

/** For text that matches no row, or whose rules refuse that row's. A format shows itself by what it accepts. */
export const OTHER_TEXTS: readonly TextOf[] = [
  of.phrase,
  of.noun,
  of.slug,
  of.email,
  of.url,
  of.host,
  of.uuid,
  ip,
  of.code,
]
