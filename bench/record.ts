// One record, as each library describes it.
import * as fc from 'fast-check'
import * as t from 'io-ts'
import * as z from 'zod'

export const codec = t.type({
  id: t.string,
  name: t.string,
  total: t.number,
  status: t.keyof({ open: null, paid: null, shipped: null }),
  lines: t.array(t.type({ sku: t.string, qty: t.number, tags: t.array(t.string) })),
})

export const handWritten = fc.record({
  id: fc.string(),
  name: fc.string(),
  total: fc.double(),
  status: fc.constantFrom('open', 'paid', 'shipped'),
  lines: fc.array(fc.record({ sku: fc.string(), qty: fc.integer(), tags: fc.array(fc.string()) })),
})

export const schema = z.object({
  id: z.string(),
  name: z.string(),
  total: z.number(),
  status: z.enum(['open', 'paid', 'shipped']),
  lines: z.array(z.object({ sku: z.string(), qty: z.number(), tags: z.array(z.string()) })),
})

/** A record whose names tell what it holds. */
export const customer = z.object({
  id: z.uuid(),
  name: z.string(),
  email: z.email(),
  age: z.int().min(18),
  address: z.object({ street: z.string(), city: z.string(), zip: z.string() }),
  orders: z.array(z.object({ product: z.string(), price: z.number(), createdAt: z.date() })).max(3),
})

export const TYPE = `export interface Order {
  id: string
  name: string
  total: number
  status: 'open' | 'paid' | 'shipped'
  lines: { sku: string; qty: number; tags: string[] }[]
}
`

export function countTags(order: t.TypeOf<typeof codec>): number {
  let count = 0
  for (const line of order.lines) if (line.qty > 0) count += line.tags.length
  return order.status === 'paid' ? count : 0
}

/** The same function as a user's source. */
export const sourceOf = (name: string): string => `export function ${name}(order: Order): number {
  let count = 0
  for (const line of order.lines) if (line.qty > 0) count += line.tags.length
  return order.status === 'paid' ? count : 0
}
`
