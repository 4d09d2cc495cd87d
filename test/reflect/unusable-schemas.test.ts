// A schema that stands behind a type is either kept to, or named in a warning.
import { beforeAll, expect, test } from 'vitest'
import { project, TSX } from '../support/project.js'

const MODELS = `import * as z from 'zod'
import * as z3 from 'zod/v3'
const isToken = (value: any) => value?.token === btoa('token')
const token = z3.custom<{ token: string }>(isToken)
const digit = z3.number().int().min(1).max(9)
const Scan = z3.object({ pages: digit, file: z3.instanceof(File) }).transform(({ pages, file }) => ({ size: pages, file }))
export type Scan = z3.infer<typeof Scan>
const Signed = z3.object({ n: digit, by: token }).transform(({ n, by }) => ({ size: n, by }))
export type Signed = z3.infer<typeof Signed>
const Mended = z3.object({ size: digit.catch(1), hex: z3.custom<\`0x\${string}\`>() })
export type Mended = z3.infer<typeof Mended>
const Clamped = z.number().transform((n) => Math.min(9, Math.max(1, n)))
export interface Tagged { /** @maximum 100 */ size: z.infer<typeof Clamped> }
const make = () => z.object({ size: z.int().min(1).max(9), note: z.string() })
export type Made = z.infer<ReturnType<typeof make>>
const Page = make()
export type Picked = Pick<z.infer<typeof Page>, 'size'>
const { Part } = { Part: make() }
export type Part = z.infer<typeof Part>
const Ranged = z.object({ size: z.number(), day: z.iso.date().transform((day) => new Date(day)), hex: z.custom<\`0x\${string}\`>() })
  .refine(({ size }) => size >= 1 && size <= 9)
export type Ranged = z.infer<typeof Ranged>
export const sizeOf = (signed: Signed): boolean => signed.size > 0
`

const KEPT = ['Scan', 'Mended', 'Tagged']
const WARNED = ['Signed', 'Made', 'Picked', 'Part', 'Ranged']

const PROGRAM = `import { forAll } from 'arbitype/test'
import type * as m from './models.js'
const results: Record<string, { isKept: boolean; warnings: string[] }> = {}
${[...KEPT, ...WARNED]
  .map(
    (name) => `{
  const result = (results.${name} = { isKept: true, warnings: [] as string[] })
  console.warn = (warning) => result.warnings.push(warning)
  forAll(({ size }: m.${name}) => { result.isKept &&= !(size < 1 || size > 9) }, { seed: 1, save: false })
}`,
  )
  .join('\n')}
console.log(JSON.stringify(results))`

const FUZZ = `import { fuzz } from 'arbitype/test'
import { sizeOf } from './models.js'
fuzz(sizeOf, { seed: 1, save: false })`

const user = project({ 'models.ts': MODELS, 'all.ts': PROGRAM, 'fuzz.ts': FUZZ })
let results: Record<string, { isKept: boolean; warnings: string[] }>

beforeAll(async () => {
  const { stdout, stderr } = await user.node([...TSX, 'all.ts'])
  expect(stderr).toBe('')
  results = JSON.parse(stdout)
})

test.each(KEPT)('%s gets only what its schema gives', (name) => {
  expect(results[name]).toEqual({ isKept: true, warnings: [] })
})

test.each(WARNED)('a property over %s warns, though it passes', (name) => {
  expect(results[name].warnings.join()).toContain('may be invalid')
})

test('so does fuzz(fn), and the command has a note', async () => {
  expect((await user.node([...TSX, 'fuzz.ts'])).stderr).toContain('could not be checked against Signed')
  const { by } = await user.fuzzHere('models.ts', { runs: 20 })
  expect(by.sizeOf.notes?.join()).toContain('could not be checked against Signed')
})

test('a type that shows nothing but a marker is refused', async () => {
  const source = `declare const INNER: unique symbol
    export interface Sealed { readonly [INNER]: { size: number } }`
  const { status, stderr } = await project({ 'a.ts': source }).run('sample', 'a.ts#Sealed')
  expect([status, stderr]).toEqual([2, expect.stringContaining('[INNER]')])
})
