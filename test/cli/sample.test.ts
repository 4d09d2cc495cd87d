import { parse } from 'csv-parse/sync'
import { expect, test } from 'vitest'
import { CLI, project } from '../support/project.js'

const PET = {
  type: 'object',
  required: ['name', 'age'],
  properties: { name: { enum: ['=1+1', 'a,"b"'] }, age: { $ref: 'age.yaml' } },
}
const user = project({
  'pet.json': JSON.stringify(PET),
  'wide.json': Buffer.from(`\uFEFF${JSON.stringify(PET, null, 2).replaceAll('\n', '\r\n')}`, 'utf16le'),
  'age.yaml': 'type: integer\nminimum: -2\nmaximum: -1',
  'api.yaml': 'openapi: 3.1.0\ncomponents:\n  schemas:\n    Pet:\n      $ref: pet.json',
  'broken.json': '{',
  'types.ts': `import * as z from 'zod'
    console.log('noise')
    export const Id = z.object({ id: z.literal(1) })
    export interface Row { at: Date; n: number; big: 5n; tags: Set<'a'> }
    export interface Odd { run(): void }`,
})
const run = (line: string) => user.run('sample', '--seed', '1', ...line.split(' '))
const values = async (line: string) => JSON.parse((await run(line)).stdout)

test('schema files give the same values, however they were saved', async () => {
  const pets = await values('pet.json --count 20')
  expect(pets).toEqual(Array(20).fill({ name: expect.any(String), age: expect.toBeOneOf([-1, -2]) }))
  expect(await values('wide.json --count 20')).toEqual(pets)
  expect(await values('api.yaml#Pet --count 20')).toEqual(pets)
})

test('exported schemas and types are sampled, with no null in place of a value', async () => {
  expect(await values('types.ts#Id --count 1')).toEqual([{ id: 1 }])
  expect(await values('types.ts#Row --count 300')).toEqual(
    Array(300).fill({ at: expect.any(String), n: expect.any(Number), big: 5, tags: expect.any(Array) }),
  )
})

test('no CSV cell is a formula', async () => {
  const rows = parse<Record<string, string>>((await run('pet.json --format csv --count 50')).stdout, { columns: true })
  expect(new Set(rows.flatMap(({ name, age }) => [name, age]))).toEqual(new Set(["'=1+1", 'a,"b"', '-1', '-2']))
})

test('--stats draws each path', async () => {
  expect((await run('pet.json --stats')).stdout).toMatch(/name +\(1000 values\)[^]*age[^]*█/)
})

test('rows stream, and a closed pipe ends the command quietly', async () => {
  const { child, ended } = user.start([CLI, 'sample', 'pet.json', '--format', 'jsonl', '--count', '1000000000'])
  child.stdout.once('data', () => child.stdout.destroy())
  expect(await ended).toMatchObject({ status: 0, stderr: '' })
})

test.each([
  ['types.ts#Odd', "JSON can't hold"],
  ['types.ts#Rwo', 'Did you mean Row?'],
  ['broken.json', 'not valid JSON'],
  ['none.json', 'no such file'],
])('%s is refused', async (line, message) => {
  expect(await run(line)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining(message) })
})
