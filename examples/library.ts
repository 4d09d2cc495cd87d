// arbitype as a library import. Run it with `npx tsx examples/library.ts`.
import { invoke, registry, sample } from 'arbitype'
import * as fc from 'fast-check'
import * as t from 'io-ts'

const Sku = t.refinement(t.string, (text) => /^[A-Z]{3}-\d{3}$/.test(text), 'Sku')
const Order = t.type({
  id: t.number,
  lines: t.array(t.type({ sku: Sku, qty: t.refinement(t.number, (n) => Number.isInteger(n) && n > 0 && n <= 20) })),
})

const shop = registry.add(Sku, fc.stringMatching(/^(TEA|MUG)-\d{3}$/))

const boxesFor = ({ lines }: t.TypeOf<typeof Order>, perBox: number): number =>
  Math.ceil(lines.reduce((sum, { qty }) => sum + qty, 0) / (perBox + 1))

const options = { registry: shop, seed: 1, size: 3 }
console.dir(sample(Order, { ...options, count: 2, overrides: { id: ({ index }) => 1000 + index } }), { depth: 4 })
console.dir(invoke(boxesFor, [Order, 'uint8'], options), { depth: 4 })
