import { isObject } from '../../../lib/generate/descriptors/codec.js'
import { memoized, sumOf } from '../../../lib/generate/shapes/maps.js'
import type { Layout } from '../layout.js'
import type { Topic } from '../topic.js'
import { singular, wordsOf } from '../words.js'
import { type Agreement, keysOf, type Rule } from './agreement.js'
import { measureOf, sizeOf } from './measures.js'

/** The parts of a bill, by their names without words such as `amount` and `cents`. */
const PARTS = {
  quantity: /^(quantity|qty|units|hours|nights)( (ordered|worked))?$/,
  price: /^(unit|unit (price|cost)|price|rate|(hourly|nightly) rate|price per \w+|price each)$/,
  subtotal: /^(sub ?total|net|net total|total net|sub ?total price|items total)$/,
  rate: /^(tax|vat) (rate|percent|percentage)$/,
  tax: /^(total )?(tax|vat)( total)?$/,
  extra: /^(total )?(shipping|delivery|handling|service|fees?|tip)( (cost|fee|price|total))?$/,
  discount: /^(total )?discounts?( total)?$/,
  total: /^(total|(grand|line|order|invoice) total|total (price|cost|due)|gross|extended price)$/,
  amount: /^$/,
  paid: /^(total )?paid$/,
  due: /^(due|balance|balance due|remaining|outstanding)$/,
  refunded: /^(total )?refund(ed)?$/,
}
type Part = keyof typeof PARTS

const partCalled = memoized((key: string): Part | undefined => {
  const words = wordsOf(key)
  const stem = words
    .replace(/\b(amount|(in )?cents)\b/g, '')
    .replace(/ +/g, ' ')
    .trim()
  return words === '' ? undefined : (Object.keys(PARTS) as Part[]).find((part) => PARTS[part].test(stem))
})

const USUAL_TAX = 0.08
const USUAL_DISCOUNT = 0.1

const toCents = (amount: number): number => Math.round(amount * 100) / 100

type Bill = Partial<Record<Part, number>>

function billOf(entries: Iterable<readonly [string, unknown]>): Bill {
  const bill: Bill = {}
  for (const [key, value] of entries) {
    const part = partCalled(key)
    const size = part && sizeOf(value)
    if (part && size !== undefined) bill[part] = size + (part === 'extra' ? (bill.extra ?? 0) : 0)
  }
  return bill
}

const productOf = ({ quantity, price }: Bill): number | undefined =>
  price === undefined ? undefined : price * (quantity ?? 1)

/** What a record's own quantity and price, or else its lines, come to. */
function baseOf({ values }: Topic): number | undefined {
  const own = billOf(values)
  if (own.quantity !== undefined && own.price !== undefined) return productOf(own)
  for (const [key, lines] of values) {
    if (!Array.isArray(lines)) continue
    if (lines.length === 0 && /line|item/i.test(key)) return 0
    const bills = lines.filter(isObject).map((line) => billOf(Object.entries(line)))
    const amounts = bills.map((bill) => bill.subtotal ?? bill.total ?? bill.amount ?? productOf(bill))
    const isLines =
      amounts.length > 0 && !amounts.includes(undefined) && !/pay|refund|transaction|tax|discount/i.test(key)
    if (isLines) return sumOf(amounts, Number)
  }
  return own.price
}

/** Each part from those before it. Where an override gives the total, they work back from that. */
const FORMULAS: Partial<Record<Part, (bill: Bill, base: number | undefined, own: number) => number | undefined>> = {
  quantity: ({ total, price }, _, own) =>
    total === undefined ? undefined : price ? total / price : toCents(total / own) * own === total ? own : 1,
  price: ({ total, quantity = 1 }) => (total === undefined ? undefined : total / quantity),
  subtotal: ({ total }, base) => base ?? total,
  discount: ({ total }, base) => (total === undefined ? base && base * USUAL_DISCOUNT : 0),
  extra: ({ total }) => (total === undefined ? undefined : 0),
  tax: ({ total, discount = 0, rate = USUAL_TAX }, base) =>
    total === undefined ? base && (base - discount) * (rate < 1 ? rate : rate / 100) : 0,
  total: ({ tax = 0, extra = 0, discount = 0 }, base) => (base === undefined ? base : base + tax + extra - discount),
  amount: ({ total, quantity, price }, base) =>
    total ?? (quantity === undefined && price !== undefined ? undefined : base),
  paid: ({ total, amount }, _, own) => (Math.round(own) % 2 === 0 ? (total ?? amount) : (total ?? amount) && 0),
  due: ({ total, amount, paid = 0 }) => (total ?? amount) && (total ?? amount)! - paid,
  refunded: ({ total, amount }) => total ?? amount,
}
const TURNS: readonly Part[] = [
  'quantity',
  'price',
  'rate',
  'subtotal',
  'discount',
  'extra',
  'tax',
  'total',
  'amount',
  'paid',
  'due',
  'refunded',
]

const listsOf = ({ slots }: Layout): string[] => keysOf(slots.filter(({ isList }) => isList))

/** A total is its quantity times its price, or the sum of its lines, with tax and shipping, less a discount. */
export const sums: Rule = (layout) => {
  const parts = layout.slots.flatMap(({ key }) => (partCalled(key) ? { key, part: partCalled(key)! } : []))
  const lists = listsOf(layout)
  if (parts.length + Math.min(1, lists.length) < 2) return []
  const inTurn = parts.toSorted((a, b) => TURNS.indexOf(a.part) - TURNS.indexOf(b.part))
  const filled = lists.map((key): Agreement => ({ key, isSet: () => (/line|item/i.test(key) ? true : undefined) }))
  const following = inTurn.map(({ key, part }, turn): Agreement => ({
    key,
    after: [...lists, ...keysOf(inTurn.slice(0, turn))],
    instead: (value, { topic }) => {
      const [own, bill] = [measureOf(value), billOf(topic.values)]
      const amount =
        own && FORMULAS[part]?.(bill, (part === 'subtotal' ? undefined : bill.subtotal) ?? baseOf(topic), own.size)
      if (amount === undefined || !own || own.tick) return undefined
      const isExact = part !== 'tax' && part !== 'discount'
      return (isExact ? [toCents(amount)] : [toCents(amount), Math.round(amount)]).map(own.write)
    },
  }))
  return [...filled, ...following]
}

/** `itemCount` is the length of `items`. */
export const counts: Rule = (layout) =>
  layout.slots
    .filter(({ isList }) => isList)
    .flatMap(({ key: list, words }) => {
      const name = `${singular(words)}(e?s)?|${words}`
      const count = layout.find(new RegExp(`^((${name}) count|(num|number of|total) (${name})|count)$`))
      const instead: Agreement['instead'] = (_, { topic }) => {
        const items = topic.values.get(list)
        return Array.isArray(items) ? [items.length] : undefined
      }
      return count ? { key: count.key, after: [list], instead } : []
    })
