// A property may not pass by accident.
import { forAll } from 'arbitype/test'
import * as fc from 'fast-check'
import { expect, test, vi } from 'vitest'
import { JEST, project, VITEST } from '../support/project.js'

const options = { seed: 1, save: false }

async function limit(n) {
  await Promise.resolve()
  if (n > 40) throw new RangeError('too many')
}

const slowly = (n) => new Promise((resolve) => void setTimeout(resolve, 2)).then(() => limit(n))

test.each([
  ['a synchronous predicate', (n) => void limit(n)],
  ['an asynchronous one', async (n) => void limit(n)],
  ['after a wait of its own', async (n) => void (await Promise.resolve(), limit(n))],
  ['after a timer', (n) => void slowly(n)],
])('a promise that is not awaited fails the property: %s', async (_, predicate) => {
  await expect(forAll(['uint8'], predicate, options)).rejects.toMatchObject({
    args: [41],
    message: expect.stringMatching(/did not await, was rejected: too many/),
    cause: { name: 'RangeError' },
  })
})

test('so it does under Jest', async () => {
  const user = project({
    'a.test.cjs': `const { forAll } = require('arbitype/test')
      const limit = async (n) => { if (n > 40) throw new RangeError('too many') }
      test('stray', () => forAll(['uint8'], (n) => void limit(n), { seed: 1, save: false }))
      test('handled', () => forAll(['uint8'], (n) => void limit(n).catch(() => {}), { seed: 1, save: false }))`,
  })
  const { stderr } = await user.node([JEST, '--config={"testMatch":["**/*.cjs"],"transform":{}}'])
  expect(stderr).toMatch(/failed for \(41\)[^]*did not await, was rejected: too many[^]*1 failed, 1 passed/)
})

test('a rejection that is handled later is none', async () => {
  const adopted = async (n) => limit(n)
  await expect(forAll(['uint8'], (n) => void adopted(n).catch(() => {}), options)).resolves.toBeUndefined()
})

test('a failure that does not repeat says so', () => {
  let calls = 0
  expect(() => forAll(['uint8'], () => ++calls !== 30, options)).toThrow('It is flaky: this input did not fail again')
  expect(() => forAll(['uint8'], (n) => n < 9, options)).toThrow(/^(?![^]*flaky)/)
})

test('a failure says so if there was no time to shrink it', () => {
  const failsSlowly = () => {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1600)
    return false
  }
  const lists = [fc.array(fc.integer({ min: 1000 }), { minLength: 3 })]
  expect(() => forAll(lists, failsSlowly, options)).toThrow('Shrinking ran out of time')
  expect(() => forAll(['uint8'], (n) => n < 9, options)).toThrow(/^(?![^]*out of time)/)
})

test('a failure shows no secret of the environment', () => {
  vi.stubEnv('SHOP_API_TOKEN', 'Wint3rIsC0ming')
  const run = () => forAll(['uint8'], () => expect(process.env.SHOP_API_TOKEN).toBe(''), options)
  expect(run).toThrow("expected '***' to be")
  vi.unstubAllEnvs()
})

test('in a real run, a property that nothing waits for is warned of, and no other', async () => {
  const source = `import { test } from 'vitest'
    import { forAll, fuzz } from 'arbitype/test'
    test('forgotten', () => { forAll(['uint8'], async (n) => { await new Promise((done) => setTimeout(done, 5)); return n < 0 || n >= 0 }) })
    test('awaited', async () => { await forAll(['uint8'], async (n) => n >= 0) })
    test('returned', () => forAll(['uint8'], async (n) => n >= 0))
    test('synchronous', () => { forAll(['uint8'], (n) => n >= 0) })
    let calls = 0
    const once = (n: number) => (++calls === 30 ? [][0].x : n > 0)
    test('flaky', () => fuzz(once))
    const initial = (s: string) => s[0].toUpperCase()
    test('empty', () => fuzz(initial, { runs: 1, seed: 5 }))`
  const { stdout, stderr } = await project({ 'a.test.ts': source }).node([VITEST, 'run'])
  expect((stdout + stderr).match(/a\.test\.ts:\d+ is asynchronous, and nothing waits for it/g)).toEqual([
    expect.stringContaining('a.test.ts:3 '),
  ])
  expect(stderr).toMatch(/once\(.*\)[^]*It is flaky[^]*initial\(""\)/)
  expect(stdout).toContain('2 failed | 4 passed')
})
