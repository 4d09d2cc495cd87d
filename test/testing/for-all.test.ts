import { sample } from 'arbitype'
import { forAll, label } from 'arbitype/test'
import * as fc from 'fast-check'
import { expect, test, vi } from 'vitest'
import { JEST, project, VITEST } from '../support/project.js'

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
    [JEST, '--config={"testMatch":["**/*.cjs"],"transform":{}}'],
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
  const first = await run()
  expect(first.trim().split('\n')).toHaveLength(150)
  expect(await run()).toBe(first)
})

test('examples come first, and hooks run around every call, while shrinking too', async () => {
  const events = []
  const hooks = { beforeEach: () => events.push('before'), afterEach: async () => events.push('after') }
  const error = await errorOf(() =>
    forAll(['uint32'], (n) => (events.push(n), n % 99_991 !== 7777), { ...options, ...hooks, examples: [[107_768]] }),
  )
  expect([events[1], error.args[0] % 99_991, events.length > 3]).toEqual([107_768, 7777, true])
  expect(events.every((event, index) => ['before', event, 'after'][index % 3] === event)).toBe(true)
})

test('a predicate that is slow passes, unless it has a timeout', async () => {
  const slow = (n) => new Promise((done) => (n >= 7 ? setTimeout(done, 1000) : done(true)))
  await forAll([fc.constant(7)], slow, { ...options, runs: 1 })
  await expect(forAll(['uint8'], slow, { ...options, timeout: 100 })).rejects.toMatchObject({ args: [7] })
})

test('cover asks for a share of labelled inputs', () => {
  const run = (share) => () =>
    forAll(['boolean'], (yes) => (yes ? label('yes') : undefined), { ...options, cover: { yes: share } })
  expect(run(0.2)).not.toThrow()
  expect(run(0.9)).toThrow(/Only \d+% of 100 inputs had the label yes, and cover asks for 90%/)
})

test('an unknown option gets one warning that names the nearest', () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {})
  for (const _ of [1, 2]) forAll(['uint8'], () => true, { ...options, numRuns: 5 })
  sample('uint8', { cuont: 1 })
  expect(warn.mock.calls.flat()).toEqual([
    expect.stringMatching(/numRuns.*runs/),
    expect.stringMatching(/cuont.*count/),
  ])
  warn.mockRestore()
})

test('commands and a scheduler shrink and print as in fast-check', async () => {
  const command = (name, run) => fc.constant({ check: () => true, run, toString: () => name })
  const commands = fc.commands([
    command('push', (model) => {
      model.n++
    }),
    command('pop', (model) => expect(model.n).toBeLessThan(2)),
  ])
  const error = await errorOf(() =>
    forAll([commands], (steps) => fc.modelRun(() => ({ model: { n: 0 }, real: {} }), steps), options),
  )
  expect(error.message).toMatch(/^Property failed for \(push,push,pop /)
  const race = async (scheduler) => {
    const order = []
    for (const name of 'ab') void scheduler.schedule(Promise.resolve(name)).then((each) => order.push(each))
    await scheduler.waitIdle()
    return order[0] === 'a'
  }
  expect((await errorOf(() => forAll([fc.scheduler()], race, options))).message).toMatch(
    /schedulerFor\(\)`\n-> \[task\$\{2\}\]/,
  )
})
