// Usage: tsx bench/json-schema-suite.ts <folder with the draft2020-12 files of json-schema-org/JSON-Schema-Test-Suite>
import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { Ajv2020 } from 'ajv/dist/2020.js'
import { generateSync } from 'json-schema-faker'
import { jsonSchema, sample } from '../lib/index.js'

const COUNT = 100
const folder = process.argv[2]
if (!folder) throw new Error("Give the folder that holds the suite's draft2020-12 files.")

interface Group {
  description: string
  schema: object
  tests: { data: unknown; valid: boolean }[]
}

/** The validator, if the group has a valid instance, needs no remote file, and Ajv agrees with the suite. */
function judgeOf({ schema, tests }: Group): ((value: unknown) => boolean) | undefined {
  if (!tests.some(({ valid }) => valid) || JSON.stringify(schema).includes('localhost:1234')) return undefined
  try {
    const validate = new Ajv2020({ strict: false, validateFormats: false }).compile(schema)
    return tests.every(({ data, valid }) => validate(data) === valid) ? validate : undefined
  } catch {
    return undefined
  }
}

const groups = readdirSync(folder)
  .filter((name) => name.endsWith('.json'))
  .flatMap((name) =>
    (JSON.parse(readFileSync(join(folder, name), 'utf8')) as Group[]).map((group) => ({ ...group, name })),
  )
  .flatMap((group) => [judgeOf(group)].flatMap((judge) => (judge ? [{ ...group, judge }] : [])))

const generators: Record<string, (schema: object) => unknown[]> = {
  arbitype: (schema) => sample(jsonSchema(schema), { count: COUNT, seed: 1 }),
  'json-schema-faker': (schema) => Array.from({ length: COUNT }, (_, seed) => generateSync(schema as never, { seed })),
}

for (const [generator, generate] of Object.entries(generators)) {
  const counts = { held: 0, invalid: 0, refused: 0 }
  for (const { name, description, schema, judge } of groups) {
    try {
      counts[generate(structuredClone(schema)).every((value) => judge(value)) ? 'held' : 'invalid']++
    } catch (error) {
      counts.refused++
      if (generator === 'arbitype') console.log(`  ${name}, ${description}: ${String(error).split('\n')[0]}`)
    }
  }
  console.log(
    `${generator}: of ${groups.length} groups, ${counts.held} hold, ${counts.invalid} have an invalid value, ${counts.refused} are refused`,
  )
}
