import { existsSync } from 'node:fs'
import { fuzzModules } from 'arbitype/node'
import { expect, test } from 'vitest'
import { callsOf, CLI, lean, project, until } from '../support/project.js'

const SIZE = 'export function size(list: string[]): number {\n  return list[0].length\n}\n'

test('a finding reads at a glance, and its command repeats it', async () => {
  const user = project({ 'src/a.ts': SIZE })
  const { stdout, status } = await user.run('fuzz', 'src', '--seed', '41')
  expect(stdout.split('\n').slice(0, 5)).toEqual([
    `${'✖ size([])'.padEnd(67)}src/a.ts:2:18`,
    "  TypeError: Cannot read properties of undefined (reading 'length')",
    '  2 │   return list[0].length',
    '    │                  ^',
    '  Again: npx arbitype fuzz src/a.ts --only size --seed 41',
  ])
  expect([status, stdout.trim().split('\n').at(-1)]).toEqual([
    1,
    '0 passed, 1 failed, 0 skipped, 0 inconclusive (100% of lines ran, seed 41)',
  ])
  expect((await user.run(...'fuzz src/a.ts --only size --seed 41'.split(' '))).stdout).toBe(stdout)
  expect((await user.node([CLI, 'fuzz', 'src', '--runs', '5'], { NO_COLOR: '', FORCE_COLOR: '1' })).stdout).toContain(
    '\x1b[31m',
  )
})

test('the command that repeats a finding keeps the flags that decide the inputs', async () => {
  const { stdout } = await lean({ 'a.ts': SIZE }).run(...'fuzz a.ts --seed 41 --runs 50 --no-guidance'.split(' '))
  expect(stdout).toContain('Again: npx arbitype fuzz a.ts --only size --seed 41 --runs 50 --no-guidance\n')
})

test('fuzzModules gives the report of --json', async () => {
  const user = lean({ 'src/a.ts': SIZE })
  expect(await fuzzModules(['src'], { cwd: user.folder, seed: 1, save: false, runs: 100 })).toEqual(
    (await user.fuzz('src', '--runs', '100')).report,
  )
})

const mistakes = lean({
  'src/a.ts': SIZE,
  'empty/.keep': '',
  'data/a.ts': 'export const a = 1',
  'bad.ts': 'export default {',
  'typo.ts': 'export default { rnus: 1 }',
})

test.each([
  ['fuzz src --rusn 5', 'Did you mean --runs?'],
  ['fuzz src --runs many', '--runs needs a whole number'],
  ['fuzz src --time 30', '--time needs a duration'],
  ['fuzz src --allow all', 'write, spawn, net'],
  ['fuzz src --shard 3/2', 'such as 2/8'],
  ['fuzz src --only sise', 'Did you mean size?'],
  ['fuzz scr', 'Did you mean src?'],
  ['fuzz empty', 'holds no source file'],
  ['fuzz data', 'No target in data'],
  ['fuzz src --config none.ts', 'does not exist'],
  ['fuzz src --config bad.ts', 'bad.ts could not be loaded'],
  ['fuzz src --config typo.ts', 'Did you mean runs?'],
  ['fuz src', 'Did you mean fuzz?'],
])('%s can not be run', async (line, message) => {
  expect(await mistakes.run(...line.split(' '))).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining(message),
  })
})

test('the config holds the registry and the defaults, and it and JSDoc excuse targets', async () => {
  const user = lean({
    'arbitype.config.ts': `
      import { registry } from 'arbitype'
      import * as fc from 'fast-check'
      import { Price } from './src/a'
      export default {
        runs: 50, skip: ['skipped'], throws: { excused: 'TypeError' },
        registry: registry.add('Sku', fc.constant('ABC')).add(Price, fc.constant(7).map((n) => new Price(n))),
      }`,
    'src/a.ts': `
      type Sku = string
      export class Price { constructor(readonly cents: number) {} }
      export const known = (skus: Sku[], price: Price): true => (skus.every((sku) => sku === 'ABC') && price instanceof Price && price.cents === 7 || null) as true
      ${['skipped', 'excused'].map((name) => SIZE.replace('size', name)).join('')}
      /** @arbitype skip slow */ ${SIZE.replace('size', 'marked')}
      /** @arbitype throws TypeError */ ${SIZE.replace('size', 'declared')}`,
  })
  const { by, status } = await user.fuzz('src')
  expect(by).toMatchObject({
    known: { status: 'passed', calls: 50 },
    skipped: { status: 'skipped' },
    marked: { reason: expect.stringContaining('slow') },
  })
  expect([status, by.excused.status, by.declared.status]).toEqual([0, 'passed', 'passed'])
  expect((await user.fuzz('src', '--runs', '9')).by.known.calls).toBe(9)
})

test('a baseline records the findings, survives moved lines, and lets a new one fail', async () => {
  const user = lean({ 'src/a.ts': SIZE })
  const statusOf = async () => (await user.fuzz('src', '--baseline', 'known.json', '--runs', '100')).status
  expect(await statusOf()).toBe(0)
  const recorded = user.read('known.json')
  user.write('src/a.ts', `\n\n// moved\n${SIZE}`)
  expect(await statusOf()).toBe(0)
  user.write('src/a.ts', SIZE.replace('return', 'if (list.length === 2) list[2].trim()\n  return'))
  expect([await statusOf(), user.read('known.json')]).toEqual([1, recorded])
})

test('replay runs the saved failures alone', async () => {
  const user = lean({ 'src/a.ts': `${SIZE}export const fine = (n: number): boolean => n > 0` })
  await user.fuzz('src', '--runs', '100')
  const { report } = await user.json('replay')
  expect(report.targets.map((target) => [target.calls, callsOf(target)])).toEqual([[1, ['size([])']]])
  user.write('src/a.ts', SIZE.replace('[0].', '.'))
  expect((await user.json('replay')).status).toBe(0)
})

test('--time alone is used up, by one target after another', async () => {
  const user = project({
    'a.ts': `import { writeFileSync } from 'node:fs'
      let calls = 0
      const count = (name: string) => ++calls === 5000 && writeFileSync(name, '')
      export const f = (n: number): boolean => (count('f'), n > 0)
      export const g = (n: number): boolean => (count('g'), n > 0)`,
  })
  const { child, ended } = user.start([CLI, ...'fuzz a.ts --time 1000s --jobs 1 --allow write --json'.split(' ')])
  await until(() => child.exitCode !== null || ['f', 'g'].every((name) => existsSync(user.path(name))))
  child.kill('SIGINT')
  const [f, g] = JSON.parse((await ended).stdout).targets
  expect(Math.min(f.calls, g.calls)).toBeGreaterThan(1000)
})
