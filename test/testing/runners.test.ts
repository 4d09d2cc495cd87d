import { expect, test } from 'vitest'
import { programIn } from '../support/programs.js'
import { JEST, lean, project, TSX, VITEST } from '../support/project.js'

const NEWEST = programIn('TEST_NEWEST_NODE', 'a Node that strips types')

const SHOP = `import * as z from 'zod'
const Line = z.object({ qty: z.int().min(1) })
export type Line = z.infer<typeof Line>
export interface Order { code: string; lines: Line[] }
export const rebate = (order: Order): number => (order.code === 'VIP' ? -1 : 0)
export const first = (names: string[]): number => names[0].length
`

const SUITE = `import assert from 'node:assert'
import { arbitraryOf, forAll, fuzz } from 'arbitype/test'
import * as fc from 'fast-check'
import * as z from 'zod'
import { first, type Line, type Order, rebate } from './shop.ts'

const ADULT = 18
const User = z.object({ age: z.int().min(ADULT), mail: z.email() })
const options = { save: false, seed: 1 }

test('holds', () => forAll((n: number, s: 'a' | 'b') => typeof n === 'number' && s.length === 1, options))
test('own schema', () => forAll((user: z.infer<typeof User>) => user.age >= 18 && user.mail.includes('@'), options))
test('hidden schema', () => fc.assert(fc.property(arbitraryOf<Line>(), arbitraryOf<true>(), ({ qty }, yes) => qty >= 1 && yes === true)))
test('rare', () =>
  forAll((order: Order) => {
    assert.equal(rebate(order), 0)
  }, options))
test('crash', () => fuzz(first, options))
test('never', () => forAll((n: 1 | 7 | 9) => new Promise((done) => n < 7 && done(true)), options))
`

const jest = (transform: unknown) => [
  JEST,
  '--no-cache',
  `--config=${JSON.stringify({ transform: { '\\.ts$': transform } })}`,
]
const FROM_NODE = "import { test } from 'node:test'\n"

const RUNNERS = [
  ['vitest', [VITEST, 'run'], "import { test } from 'vitest'\n"],
  ['node:test with tsx', [...TSX, '--test', 'a.test.ts'], FROM_NODE],
  [
    'Jest with Babel',
    jest([
      'babel-jest',
      { presets: ['@babel/preset-typescript'], plugins: ['@babel/plugin-transform-modules-commonjs'] },
    ]),
    '',
  ],
  ['Jest with swc', jest('@swc/jest'), ''],
  ...(NEWEST ? [["node:test with Node's type stripping", ['--test', 'a.test.ts'], FROM_NODE, NEWEST]] : []),
] as [string, string[], string, string?][]

test.each(RUNNERS)('one suite passes and fails alike, with no set-up, in %s', async (name, command, head, program) => {
  const files = {
    'shop.ts': SHOP,
    'a.test.ts': head + SUITE,
    ...(name.startsWith('Jest') ? { 'package.json': '{}' } : {}),
  }
  const user = project(files, [
    'babel-jest',
    '@babel/preset-typescript',
    '@babel/plugin-transform-modules-commonjs',
    '@swc/jest',
  ])
  const { stdout, stderr } = await user.node(command, {}, program)
  const output = stdout + stderr
  expect(output).toMatch(/3 failed(,| \|) 3 passed|pass 3\n. fail 3/)
  for (const shown of [/failed for \(\{ code: "VIP", lines: \[\] \}\)/, /first\(\[\]\)/, /failed for \(7\)/])
    expect(output).toMatch(shown)
})

test('a changed type is read again, and an imported class is the one that the test sees', async () => {
  const user = lean({
    'tone.ts': `export type Tone = 'warm'\nexport class Paint { #wet = true }`,
    'a.test.ts': `import { forAll } from 'arbitype/test'\nimport { test } from 'vitest'\nimport { Paint, type Tone } from './tone'
      test('warm', () => forAll((tone: Tone, paint: Paint) => paint instanceof Paint && tone === 'warm'))`,
  })
  expect((await user.node([VITEST, 'run'])).status).toBe(0)
  user.write('tone.ts', user.read('tone.ts').replace('warm', 'cold'))
  expect((await user.node([VITEST, 'run'])).stderr).toContain('failed for ("cold"')
})

test('the fuzzer keeps the rules of a schema, and prints calls that compile', async () => {
  const user = project({
    'a.ts': `import * as z from 'zod'
      const User = z.object({ tags: z.array(z.string()).min(1) })
      export const tag = (user: z.infer<typeof User>) => user.tags[0].length
      export type Id = string & { readonly __brand: 'Id' }
      type Cents = number & { readonly __brand: 'Cents' }
      export const pay = (id: Id, cents: Cents[]) => cents[1].toFixed(id.length && cents[0] && 0)
      export const odd = <T>(a: T, b: T) => (typeof a === typeof b ? 0 : ([] as string[])[0].length)
      export class Pile<T> { constructor(private items: T[]) {} add(item: T) { return this.items[0]!.toString() } }`,
  })
  const { by, report } = await user.fuzz('a.ts', '--no-save', '--runs', '200')
  expect([by.tag.findings, by.pay.findings[0].call]).toEqual([[], 'pay("" as Id, [])'])
  const calls = report.targets.flatMap(({ findings }) => findings.map(({ call }) => `{ ${call} }`))
  expect(calls.join()).toContain('odd<unknown>(')
  user.write('b.ts', `import { type Id, odd, pay, Pile } from './a'\n${calls.join('\n')}`)
  expect(await user.compile('b.ts')).toMatchObject({ status: 0, stdout: '' })
})
