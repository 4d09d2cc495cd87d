import { jsonSchema, sample } from 'arbitype'
import { conditions, fields, nested } from './hard-schemas.js'
import { pairedRatio, printRatio } from './measure.js'

const timeOf = (schema: object) => (): number => {
  const start = performance.now()
  sample(jsonSchema(schema), { count: 100, seed: 1 })
  return performance.now() - start
}

export async function scaling(): Promise<void> {
  const families = [
    ['conditions', conditions, 40],
    ['properties', fields, 500],
    ['levels', nested, 10],
  ] as const
  for (const [what, make, size] of families)
    printRatio(
      `time for ${size * 10} ${what}, beside ${size}`,
      await pairedRatio(timeOf(make(size * 10)), timeOf(make(size))),
    )
}
