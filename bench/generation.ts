import { arbitrary, sample } from 'arbitype'
import { realistic } from 'arbitype/realistic'
import * as fc from 'fast-check'
import { getArbitrary } from 'fast-check-io-ts'
import { generateSync } from 'json-schema-faker'
import { zocker } from 'zocker'
import * as z from 'zod'
import { pairedRatio, printRatio } from './measure.js'
import { codec, customer, handWritten, schema } from './record.js'

type Generate = (count: number, seed: number) => unknown[]

export const sampling =
  (values: fc.Arbitrary<unknown>): Generate =>
  (numRuns, seed) =>
    fc.sample(values, { numRuns, seed })

/** Only generating is timed, and not turning the values into JSON. */
export const bytesPerSecond = (generate: Generate) => (): number => {
  let [bytes, time] = [0, 0]
  for (let seed = 1; time < 400; seed++) {
    const start = performance.now()
    const values = generate(200, seed)
    time += performance.now() - start
    bytes += Buffer.byteLength(JSON.stringify(values))
  }
  return bytes / time
}

const valuesPerSecond = (generate: Generate) => (): number => {
  const start = performance.now()
  return generate(3000, 1).length / (performance.now() - start)
}

const people = realistic()

export async function generation(): Promise<void> {
  const document = z.toJSONSchema(schema) as never
  const generators: Record<string, Generate> = {
    arbitype: sampling(arbitrary(codec)),
    'fast-check-io-ts': sampling(getArbitrary(codec) as never),
    zocker: (count, seed) => zocker(schema).setSeed(seed).generateMany(count),
    'json-schema-faker': (count, seed) =>
      Array.from({ length: count }, (_, index) => generateSync(document, { seed: seed * count + index })),
  }
  for (const [name, generate] of Object.entries(generators)) {
    const ratio = await pairedRatio(bytesPerSecond(generate), bytesPerSecond(sampling(handWritten)))
    const size = Math.round(JSON.stringify(generate(1000, 1)).length / 1000)
    const what = `${name}, ${size} bytes a value: JSON bytes a second, beside hand-written fast-check`
    printRatio(what, ratio)
  }
  const realistically: Generate = (count, seed) => sample(customer, { count, seed, registry: people })
  const byZocker: Generate = (count, seed) => zocker(customer).setSeed(seed).generateMany(count)
  printRatio(
    'realistic records a second, beside zocker',
    await pairedRatio(valuesPerSecond(realistically), valuesPerSecond(byZocker)),
  )
  console.log(
    `Hand-written fast-check: ${Math.round(JSON.stringify(sampling(handWritten)(1000, 1)).length / 1000)} bytes a value`,
  )
}
