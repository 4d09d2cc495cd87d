// Schemas whose cost must follow their size.
const range = (count: number): number[] => Array.from({ length: count }, (_, index) => index)

export const conditions = (count: number): object => ({
  type: 'object',
  required: ['kind'],
  properties: { kind: { enum: range(count).map((n) => `k${n}`) } },
  allOf: range(count).map((n) => ({
    if: { properties: { kind: { const: `k${n}` } } },
    // oxlint-disable-next-line unicorn/no-thenable -- a keyword of JSON Schema
    then: { required: [`f${n}`], properties: { [`f${n}`]: { type: 'integer', minimum: n } } },
  })),
})

export const fields = (count: number): object => ({
  type: 'object',
  properties: Object.fromEntries(range(count).map((n) => [`p${n}`, { type: 'integer' }])),
})

const chain = (depth: number): object =>
  depth === 0 ? { type: 'integer' } : { type: 'object', required: ['next'], properties: { next: chain(depth - 1) } }

export const nested = (depth: number): object => ({ type: 'array', uniqueItems: true, items: chain(depth) })
