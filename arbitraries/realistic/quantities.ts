import type { Draw } from '../../lib/generate/shapes/draw.js'
import type { NumberRules } from '../../lib/generate/shapes/number.js'
import type { Row } from './words.js'

/** Where a quantity usually lies, and how many decimals it has. */
export type Range = readonly [min: number, max: number, decimals?: number]

export const DAY = 86_400_000

const MONEY: Range = [2, 500, 2]

/** These names end in "time", and say how long something takes. */
export const SPANS =
  '(prep|preparation|cook|cooking|total|perform|lead|wait|waiting|travel|processing|reading|read|run|elapsed|response|idle|buffer) time'

export const SMALL: Range = [1, 100]

export const NUMBERS: readonly Row<Range>[] = [
  ['(is|has|can) [a-z ]+|active|enabled|verified|published|completed|done|deleted|archived', [0, 1]],
  [
    '(page|track|disc|episode|season|chapter|line|step|round|floor|row|seat|table|week|version|attempt|sequence|seq|part|level) (number|no|num)|floor|step|round|season|episode|seq|sequence',
    [1, 12],
  ],
  ['(house|street|room|building|unit) (number|no)', [1, 250]],
  ['id|ids|number|no', [1, 99_999]],
  ['age', [1, 15], 'pet'],
  ['age', [18, 80]],
  ['lat|latitude', [-60, 70, 5]],
  ['lng|lon|long|longitude', [-180, 180, 5]],
  ['cents|pence|minor units', [200, 50_000]],
  ['salary|income|revenue|budget', [30_000, 150_000]],
  ['tax rate|vat rate|interest rate|discount|(tax|vat|discount) (percent|percentage)', [1, 25]],
  ['percent|percentage|pct|progress|humidity', [0, 100]],
  ['(hourly|daily|nightly) rate', [20, 200]],
  ['tax|vat|fee|tip|shipping|(tax|fee|shipping|discount) (amount|cost)', [1, 30, 2]],
  ['price|amount|cost|total|subtotal|balance|paid|credit|refunded|due', MONEY],
  ['ratio|probability|confidence|opacity|alpha|factor|threshold|rate', [0, 1, 2]],
  ['(average|avg|mean) (vote|rating|score)|(vote|rating|score) (average|avg|mean)', [2.5, 5, 1]],
  ['aspect ratio', [1, 1.8, 2]],
  ['rating|stars|priority|level|severity|version|revision|depth', [1, 5]],
  ['quantity|qty|guests|seats|rooms|bedrooms|nights', [1, 8]],
  ['retries|attempts|retry count|index|offset|position|order|rank', [0, 10]],
  ['per page|page size|limit', [10, 50]],
  ['pages|page count', [120, 600], 'book'],
  ['page|pages', [1, 20]],
  ['birth year|year of birth', [1950, 2005]],
  ['exp year|expiry year|expiration year', [2027, 2032]],
  ['year', [2005, 2025]],
  ['days? of (the )?week|weekday|week start( day)?|start of week', [1, 6]],
  ['month|months', [1, 12]],
  ['day|days', [1, 28]],
  ['week|weeks', [1, 52]],
  ['hour|hours', [1, 23]],
  [`duration (minutes|in minutes|mins)|length in minutes|${SPANS}`, [15, 120]],
  ['minute|minutes|mins|second|seconds|sec|secs|interval', [1, 59]],
  ['ms|millis|milliseconds|timeout|delay|latency', [50, 5000]],
  ['duration|ttl|expires in', [30, 3600]],
  ['port', [1024, 9999]],
  ['status|status code|code', [400, 404], 'error'],
  ['status code|http (code|status)|response (code|status)|code', [200, 204]],
  ['status|state|type|kind|role|mode', [1, 3]],
  ['zip|zip code|postal code', [10_000, 99_999]],
  ['height', [150, 200], 'person'],
  ['weight', [50, 110, 1], 'person'],
  ['width|height', [100, 1920]],
  ['weight|kg|kilos|mass|volume|distance|km|miles|radius|speed', [1, 60, 1]],
  ['temperature|temp|celsius', [2, 35, 1]],
  ['bytes|file size|size|content length|memory', [1000, 5_000_000]],
  ['views|likes|followers|downloads|visits|points|population', [0, 5000]],
  ['count|stock|score|capacity', [0, 100]],
]

/** In days from now. */
export const RECENT: Range = [-365, 0]

export const MOMENTS: readonly Row<Range>[] = (
  [
    ['birth|birthday|birthdate|dob|born', [-12 * 365, -90], 'pet'],
    ['birth|birthday|birthdate|dob|born', [-70 * 365, -18 * 365]],
    [
      'expir[a-z]+|due|deadline|renew[a-z]*|valid until|valid to|scheduled|(next|expected|estimated|planned|target)( [a-z]+)?',
      [7, 365],
    ],
    ['created|creation|create|registered|joined|inserted|added|hired|founded|issued|opened', [-730, -31]],
    [
      'updated|update|modified|edited|changed|deleted|archived|closed|merged|completed|cancell?ed|last [a-z]+',
      [-30, 0],
    ],
    ['start|starts|started|begins?|check in|departure', [-14, 0]],
    ['end|ends|ended|finished|check out|arrival', [1, 14]],
  ] as readonly Row<Range>[]
).map(([ending, range, subjects]) => [
  `(${ending})( (at|on|date|time|date time|timestamp|utc|ts|ms))*`,
  range,
  subjects,
])

/** A name that says that its text or number is a moment. */
export const IS_MOMENT =
  /(^| )(at|on|date|datetime|timestamp|time|dob|birthday|birthdate|deadline|created|updated|modified|expires|expiry|expiration|since|until|published|ts)( (utc|ms))?$|^date |^(first|last) (login|seen|active|used|visit|update|activity)$/

/** A value in the usual range, moved into the bounds if it lies outside them. */
export function within([low, high, decimals = 0]: Range, rules: NumberRules, draw: Draw): number {
  const { min = -Infinity, max = Infinity, integer, step } = rules
  const span = high - low
  const isApart = low >= max || high <= min
  const from = isApart ? (high <= min ? min : Math.max(min, max - span)) : Math.max(low, min)
  const usualEnd = isApart ? from + span : high
  // A value that must be unique, and was not, gets more room each time.
  const { repeats } = draw.position
  const to = Math.min(max, repeats > 0 ? usualEnd + span * (4 ** repeats - 1) : usualEnd)
  const places = integer ? 0 : to - from <= 1 ? Math.max(decimals, 2) : decimals
  const unit = step ?? (places === 0 ? 1 : 10 ** -places)
  const [first, last] = [Math.ceil(from / unit), Math.floor(to / unit)]
  const value = draw.nextInt(first, Math.max(first, last)) * unit
  return (Number.isInteger(unit) ? value : Number(value.toPrecision(15))) + 0
}
