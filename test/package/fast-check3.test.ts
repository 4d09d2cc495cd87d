import { rmSync } from 'node:fs'
import { expect, test } from 'vitest'
import { installed } from '../support/installed.js'

const HEAD = {
  mjs: `import assert from 'node:assert'
    import fc from 'fast-check'
    import { arbitrary, registry, sample } from 'arbitype'
    import { forAll } from 'arbitype/test'`,
  cjs: `const assert = require('node:assert'), fc = require('fast-check')
    const { arbitrary, registry, sample } = require('arbitype'), { forAll } = require('arbitype/test')`,
}

const CASES = {
  'our arbitraries shrink inside fc.assert': `
    const short = fc.property(arbitrary('uint8[]'), fc.nat(), (all, n) => all.length < 2 || n < 7)
    assert.throws(() => fc.assert(short, { seed: 1 }), /Counterexample: \\[\\[0,0\\],7\\]/)
    const nested = fc.property(fc.record({ n: arbitrary('uint8').chain(fc.constant) }), ({ n }) => n < 9)
    assert.equal(fc.check(nested, { seed: 1 }).counterexample[0].n, 9)`,
  'its arbitraries are descriptors and entries': `
    const within = (min, max) => (n) => n >= min && n <= max
    for (const [source, holds] of [
      [fc.double({ min: -3, max: 5, noNaN: true }), within(-3, 5)],
      [fc.double(), (n) => typeof n === 'number'],
      [fc.float({ min: 1, max: 2, noNaN: true }), (n) => within(1, 2)(n) && Math.fround(n) === n],
      [fc.bigInt({ min: -(2n ** 70n), max: 2n ** 70n }), within(-(2n ** 70n), 2n ** 70n)],
      [fc.date({ min: new Date(0), max: new Date(1e12) }), within(0, 1e12)],
      [fc.string({ minLength: 2 }), (text) => text.length >= 2],
      [fc.record({ a: fc.nat() }), ({ a }) => a >= 0],
      [fc.oneof(fc.nat(), fc.uuid()), (value) => value >= 0 || value.length === 36],
    ]) {
      const options = { count: 200, seed: 1 }
      for (const values of [sample(source, options), sample('Own', { ...options, registry: registry.add('Own', source) })]) {
        assert(values.every(holds), String(holds))
        assert(new Set(values.map(fc.stringify)).size > 100, String(holds))
      }
    }`,
  'its doubles spread over their range, and shrink': `
    const values = sample(fc.double({ min: 1, max: 2, noNaN: true }), { count: 1000, seed: 1 })
    assert.equal(new Set(values.filter((n) => n < 2).map((n) => Math.floor(n * 10))).size, 10)
    const signed = sample(fc.double({ min: -1, max: 1, noNaN: true }), { count: 1000, seed: 1 })
    assert(signed.filter((n) => n < 0).length > 300 && signed.filter((n) => n > 0).length > 300)
    const small = () => forAll([fc.double({ min: 1, max: 2, noNaN: true })], (n) => n < 1.5, { seed: 1 })
    assert.throws(small, ({ args: [n] }) => n >= 1.5 && n < 1.501)`,
  'its commands run and shrink': `
    const add = { check: () => true, run: (_, real) => assert(++real.count < 3), toString: () => 'add' }
    const idle = { check: () => true, run: () => {}, toString: () => 'idle' }
    const commands = fc.commands([fc.constant(add), fc.constant(idle)])
    const run = (all) => fc.modelRun(() => ({ model: {}, real: { count: 0 } }), all)
    assert.throws(() => forAll([commands], run, { seed: 1 }), /failed for \\(add,add,add\\b/)
    const entry = { seed: 1, registry: registry.add('Steps', commands) }
    assert.throws(() => forAll(['Steps'], run, entry), /failed for \\(add,add,add\\b/)`,
  'fc.pre discards an input of forAll': `
    assert.throws(() => forAll(['uint8'], (n) => (fc.pre(n % 2 === 0), n < 7), { seed: 1 }), { args: [8] })`,
}

const user = installed(
  {
    'a.ts': `export interface Kilos { readonly kilos: number }
      export const label = ({ kilos }: Kilos): number => (kilos > 41 && kilos < 42 ? (null as any).heavy : 0)`,
    'arbitype.config.ts': `import { registry } from 'arbitype'
      import * as fc from 'fast-check'
      const kilos = fc.double({ min: 41.625, max: 41.626, noNaN: true })
      export default { registry: registry.add('Kilos', fc.record({ kilos })) }`,
  },
  { 'fast-check': 'fast-check3' },
)

test.each(Object.entries(CASES))('with fast-check 3, %s', async (_, code) => {
  for (const [ending, head] of Object.entries(HEAD)) {
    user.write(`case.${ending}`, `${head}\nassert.match(fc.__version, /^3\\./)\n${code}`)
    expect(await user.node([`case.${ending}`])).toMatchObject({ status: 0, stderr: '' })
  }
})

test('with fast-check 3, the fuzzer draws from an entry', async () => {
  const { stdout } = await user.node([user.cli, 'fuzz', 'a.ts', '--seed', '1', '--runs', '20', '--json'])
  expect(JSON.parse(stdout).targets[0].findings[0].call).toMatch(/^label\(\{ kilos: 41\.62\d* \}\)$/)
})

test('an older fast-check is named, with the version to install', async () => {
  const old = installed({})
  rmSync(old.path('node_modules/fast-check'))
  old.write('node_modules/fast-check/package.json', '{ "version": "3.9.0" }')
  old.write('node_modules/fast-check/index.js', '')
  expect(await old.node([old.cli, 'fuzz', 'src'])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/3\.9\.0 is too old.* fast-check@3\.23/),
  })
})
