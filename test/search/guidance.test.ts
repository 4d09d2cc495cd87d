import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { callsOf, CLI, lean, project, ROOT, until } from '../support/project.js'

const DEEP = { 'deep.ts': readFileSync(join(ROOT, 'bench/deep-faults.ts'), 'utf8') }

test('nine in ten faults behind a condition are found, and few without guidance', async () => {
  const user = lean(DEEP)
  const shareFound = async (...flags: string[]) => {
    const { targets } = (await user.fuzz('deep.ts', '--runs', '3000', '--no-save', ...flags)).report
    return targets.filter(({ findings }) => findings.some(({ kind }) => kind === 'crash')).length / targets.length
  }
  expect(await shareFound()).toBeGreaterThanOrEqual(0.9)
  expect(await shareFound('--no-guidance')).toBeLessThan(0.2)
})

test('the next run starts from the corpus', async () => {
  const user = lean({ 'a.ts': DEEP['deep.ts'].replace('([] as string[])[0].length', '1') })
  const coverage = async (...flags: string[]) =>
    (await user.fuzz('a.ts', '--only', 'affixesOfPath', ...flags)).by.affixesOfPath.coverage
  const { covered, total } = await coverage('--runs', '3000')
  expect(covered).toBe(total)
  expect((await coverage('--runs', '1', '--no-save')).covered).toBeLessThan(total)
  expect((await coverage('--runs', '1')).covered).toBe(total)
})

test('a call that kills its worker late in a run is found, though only its batch was noted', async () => {
  const user = lean({
    'a.ts': `export function grows(/** @integer @minimum 0 @maximum 1000000 */ n: number): number {
        const all: number[][] = []
        while (Math.imul(n, 2654435761) >>> 20 === 1234) all.push(new Array(1e6).fill(n))
        return n
      }`,
  })
  const upTo = async (runs: string) => (await user.fuzz('a.ts', '--runs', runs, '--no-guidance', '--no-save')).by.grows
  expect((await upTo('200')).findings).toEqual([])
  expect((await upTo('30000')).findings).toMatchObject([{ kind: 'memory', severity: 'error' }])
})

test('a large number that kills its worker is reported, though later numbers are kept small', async () => {
  const user = lean({
    'a.ts': `export function grows(/** @integer @minimum 0 @maximum 1000000 */ n: number): number {
        const all: number[][] = []
        while (n > 500000 && n % 2 === 1) all.push(new Array(1e6).fill(n))
        return n
      }`,
  })
  const { grows } = (await user.fuzz('a.ts', '--runs', '200', '--no-guidance', '--no-save')).by
  expect(grows.findings).toMatchObject([{ kind: 'memory', severity: 'error' }])
})

test("a constructor's own pattern leads to arguments that it takes", async () => {
  const user = lean({
    'a.ts': `const FORM = new RegExp('^v' + '\\\\d+\\\\.\\\\d+' + '-(alpha|beta)$')
      export class Version {
        constructor(readonly text: string) { if (!FORM.test(text)) throw new Error('no version') }
      }
      export const build = (version: Version): string => version.text.split('+')[1].trim()`,
  })
  expect(callsOf((await user.fuzzHere('a.ts', { runs: 300 })).by.build)).toEqual([
    expect.stringMatching(/^build\(new Version\("v\d\.\d-/),
  ])
})

test('within a time budget, every target is called before a hang is confirmed', async () => {
  const spins = ['a', 'b', 'c'].map(
    (name) => `export function ${name}(on: boolean): void { if (on) log('.'); while (on); }`,
  )
  const user = project({
    'log.txt': '',
    'a.ts': `import { appendFileSync } from 'node:fs'
      const log = (text: string) => appendFileSync('log.txt', text)
      ${spins.join('\n')}
      export const z = (list: string[]): number => (log('z'), list[0].length)`,
  })
  // Confirming a hang would outlast the test.
  const flags = '--time 1000s --timeout 100s --jobs 1 --seed 1 --allow write --no-save --json'.split(' ')
  const { child, ended } = user.start([CLI, 'fuzz', 'a.ts', ...flags])
  await until(() => user.read('log.txt').includes('z.'))
  child.kill('SIGINT')
  const [a, b, c, z] = JSON.parse((await ended).stdout).targets
  expect(callsOf(z)).toEqual(['z([])'])
  expect([a, b, c].map(({ status }) => status)).not.toContain('passed')
})
