import { join } from 'node:path'
import { forAll } from 'arbitype/test'
import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import { project, ROOT, VITEST } from '../support/project.js'

const options = { seed: 1, save: false }
const errorOf = (run) => (async () => run())().catch((error) => error)

test('a synchronous failure is thrown at once, with its arguments, its cause and the seed', async () => {
  const run = () => forAll(['uint8[]'], (list) => expect(list.splice(0).length).toBeLessThan(2), options)
  expect(run).toThrow(/\(\[0, 0\]\)[^]*expected 2 to be less than 2[^]*seed 1/)
  expect(await errorOf(run)).toMatchObject({ args: [[0, 0]], cause: { name: 'AssertionError' } })
})

test('an asynchronous predicate gives a promise', async () => {
  await expect(forAll(['uint8'], async (n) => n < 9, options)).rejects.toMatchObject({ args: [9] })
  await expect(forAll(['uint8'], async (n) => n >= 0, options)).resolves.toBeUndefined()
})

test('100 runs must pass, and discards do not count', () => {
  let runs = 0
  forAll(
    ['uint8'],
    (n) => {
      fc.pre(n % 2 === 0)
      runs++
    },
    options,
  )
  expect(runs).toBe(100)
  expect(() => forAll(['uint8'], () => fc.pre(false), options)).toThrow('discarded nearly every input')
})

const PROPERTY = `test('small', () => forAll(['uint8'], (n) => n < 9))`

test.each([
  ['vitest', [VITEST, 'run'], 'a.test.ts', `import { test } from 'vitest'\nimport { forAll } from 'arbitype/test'`],
  [
    'node:test',
    ['--test', 'a.test.js'],
    'a.test.js',
    `import { test } from 'node:test'\nimport { forAll } from 'arbitype/test'`,
  ],
  [
    'Jest',
    [join(ROOT, 'node_modules/jest/bin/jest.js'), '--config={"testMatch":["**/*.cjs"],"transform":{}}'],
    'a.test.cjs',
    `const { forAll } = require('arbitype/test')`,
  ],
])('it needs no plugin in %s', async (_, command, file, imports) => {
  const { status, stdout, stderr } = await project({ [file]: `${imports}\n${PROPERTY}` }).node(command)
  expect([status, stdout + stderr]).toEqual([1, expect.stringContaining('Property failed for (9)')])
})

test('the environment raises the runs and fixes the seed', async () => {
  const user = project({ 'a.js': `import { forAll } from 'arbitype/test'\nforAll(['uint32'], (n) => console.log(n))` })
  const run = async () => (await user.node(['a.js'], { ARBITYPE_RUNS: '150', ARBITYPE_SEED: '3' })).stdout
  expect((await run()).trim().split('\n')).toHaveLength(150)
  expect(await run()).toBe(await run())
})
