// Rows for a demo or a seeded database. Run it with `npx tsx examples/fixtures.ts`.
import { factory } from 'arbitype'
import { reflect } from 'arbitype/node'
import { realistic } from 'arbitype/realistic'

const Customer = (await reflect(`${import.meta.dirname}/customer.ts`)).type('Customer')
const customer = factory(Customer, { seed: 1, registry: realistic(), unique: ['email'] })

console.table([customer(), customer(), customer({ city: 'Ayr' })])
