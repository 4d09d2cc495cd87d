import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { callsOf, project, ROOT } from '../support/project.js'

const DEEP = { 'deep.ts': readFileSync(join(ROOT, 'bench/deep-faults.ts'), 'utf8') }

test('nine in ten faults behind a condition are found, and few without guidance', async () => {
  const user = project(DEEP)
  const shareFound = async (...flags: string[]) => {
    const { targets } = (await user.fuzz('deep.ts', '--runs', '20000', '--no-save', ...flags)).report
    return targets.filter(({ findings }) => findings.some(({ kind }) => kind === 'crash')).length / targets.length
  }
  expect(await shareFound()).toBeGreaterThanOrEqual(0.9)
  expect(await shareFound('--no-guidance')).toBeLessThan(0.2)
})

test('the next run starts from the corpus', async () => {
  const user = project({ 'a.ts': DEEP['deep.ts'].replace('([] as string[])[0].length', '1') })
  const coverage = async (...flags: string[]) =>
    (await user.fuzz('a.ts', '--only', 'affixesOfPath', ...flags)).by.affixesOfPath.coverage
  const { covered, total } = await coverage('--runs', '5000')
  expect(covered).toBe(total)
  expect((await coverage('--runs', '1', '--no-save')).covered).toBeLessThan(total)
  expect((await coverage('--runs', '1')).covered).toBe(total)
})

test('a call that kills its worker late in a run is found, though only its batch was noted', async () => {
  const user = project({
    'a.ts': `export function grows(/** @integer @minimum 0 @maximum 1000000 */ n: number): number {
        const all: number[][] = []
        while (Math.imul(n, 2654435761) >>> 17 === 12345) all.push(new Array(1e6).fill(n))
        return n
      }`,
  })
  const upTo = async (runs: string) => (await user.fuzz('a.ts', '--runs', runs, '--no-guidance', '--no-save')).by.grows
  expect((await upTo('5000')).findings).toEqual([])
  expect((await upTo('400000')).findings).toMatchObject([{ kind: 'memory', severity: 'error' }])
})

test('a large number that kills its worker is reported, though later numbers are kept small', async () => {
  const user = project({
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
  const user = project({
    'a.ts': `const FORM = new RegExp('^v' + '\\\\d+\\\\.\\\\d+' + '-(alpha|beta)$')
      export class Version {
        constructor(readonly text: string) { if (!FORM.test(text)) throw new Error('no version') }
      }
      export const build = (version: Version): string => version.text.split('+')[1].trim()`,
  })
  expect(callsOf((await user.fuzz('a.ts')).by.build)).toEqual([expect.stringMatching(/^build\(new Version\("v\d\.\d-/)])
})

test('a time budget is shared among targets that reach nothing new', async () => {
  const source = Array.from({ length: 20 }, (_, index) => `export const is${index} = (n: number) => (n > 0 ? 1 : 0)`)
  const user = project({ 'many.ts': source.join('\n') })
  const { report } = await user.fuzz('many.ts', '--time', '5s', '--jobs', '1', '--no-guidance', '--no-save')
  const calls = report.targets.map((target) => target.calls)
  expect(Math.max(...calls) / calls.reduce((sum, each) => sum + each)).toBeLessThan(1 / 3)
})

test('within a time budget, every target is called before a hang is confirmed', async () => {
  const spins = ['a', 'b', 'c'].map((name) => `export function ${name}(on: boolean): void { while (on); }`)
  const user = project({ 'a.ts': [...spins, 'export const z = (list: string[]): number => list[0].length'].join('\n') })
  const { by } = await user.fuzz('a.ts', '--time', '6s', '--timeout', '2s', '--jobs', '1', '--no-save')
  expect(callsOf(by.z)).toEqual(['z([])'])
  expect([by.a, by.b, by.c].map(({ status }) => status)).not.toContain('passed')
})
