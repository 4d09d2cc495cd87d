import { readFileSync, renameSync, rmSync, symlinkSync } from 'node:fs'
import { diffModules } from 'arbitype/node'
import { describe, expect, test } from 'vitest'
import { CLI, project, VITEST } from '../support/project.js'
import { diff, diffHere, git, leanRepository, repository } from './repository.js'

/** Compares two versions of some exports, given side by side. */
function compare(pairs: readonly (readonly [string, string])[], head = '', ...flags: string[]) {
  const side = (index: number) => head + pairs.map((pair) => pair[index] && `export ${pair[index]}`).join('\n')
  return project({ 'old.ts': side(0), 'new.ts': side(1) }).json(
    'diff',
    'new.ts',
    '--base',
    'old.ts',
    '--seed',
    '1',
    '--runs',
    '400',
    '--jobs',
    '1',
    ...flags,
  )
}

describe('two implementations', () => {
  test('each kind of change is shown as its smallest call', async () => {
    const { by, status } = await compare(
      [
        ['const rate = (n: number) => (n > 30 ? 9 : 4)', 'const rate = (n: number) => (n >= 30 ? 9 : 4)'],
        [
          'const strict = (s: string) => s',
          'const strict = (s: string) => { if (!s) throw new RangeError("empty"); return s }',
        ],
        [
          'const kind = (): void => { throw new TypeError("a") }',
          'const kind = (): void => { throw new RangeError("a") }',
        ],
        ['const last = (xs: number[]) => xs.at(-1)', 'const last = (xs: number[]) => xs.pop()'],
        ['const tell = (a: () => void, b: () => void) => a()', 'const tell = (a: () => void, b: () => void) => b()'],
        ['const spin = (n: 0 | 1) => n', 'const spin = (n: 0 | 1) => { while (n); return n }'],
        [
          'const late = async (n: 0 | 1) => n',
          'const late = (n: 0 | 1) => new Promise<number>((done) => { if (!n) done(n) })',
        ],
        [
          'class Box { private n = 0; add() { this.n++ } get() { return this.n } }',
          'class Box { private n = 0; add() { this.n = 1 } get() { return this.n } }',
        ],
        [
          'class Dial { turn(n: 0 | 1) { while (n); } read() { return 1 } }',
          'class Dial { turn(n: 0 | 1) {} read() { return 1 } }',
        ],
        [
          'const copy = (): unknown => new (class Item { x = 1 })()',
          'const copy = (): unknown => new (class Item {})()',
        ],
        ['const lost = () => 1', ''],
        ['const typed = (s: string) => 1', 'const typed = (s: boolean) => 1'],
      ],
      '',
      '--timeout',
      '300ms',
    )
    const shown = (name: string) => by[name].findings.map(({ call, before, after }) => [call, before, after])
    expect(status).toBe(1)
    expect(by.rate.findings).toMatchObject([
      { kind: 'changed', check: 'changed', severity: 'error', call: 'rate(30)', before: '4', after: '9' },
    ])
    expect(shown('strict')).toEqual([['strict("")', '""', 'throws RangeError']])
    expect(shown('kind')).toEqual([['kind()', 'throws TypeError', 'throws RangeError']])
    expect(shown('last')).toEqual([['last([0])', 'leaves ([0])', 'leaves ([])']])
    expect(by.tell.findings[0].message).toBe('called argument 1(), now argument 2()')
    expect(shown('spin')).toEqual([['spin(1)', '1', 'does not end']])
    expect(shown('late')).toEqual([['late(1)', 'Promise.resolve(1)', 'does not end']])
    expect(shown('Box.get')).toEqual([['const box = new Box(); box.add(); box.add(); box.get()', '2', '1']])
    expect(by['Box.add'].status).toBe('passed')
    expect([by['Dial.turn'].status, by['Dial.read'].findings]).toEqual(['failed', []])
    expect(by.copy.status).toBe('failed')
    expect(by.lost.findings).toMatchObject([{ kind: 'changed', after: 'gone' }])
    expect(by.typed.findings[0].message).toContain('no input fits both signatures')
  })

  test('what callers cannot see is no change', async () => {
    const { report, by, status } = await compare(
      [
        [
          'const sum = (xs: number[]) => xs.reduce((a, b) => a + b, 0)',
          'function sum(list: number[]) { let s = 0; for (const x of list) s += x; return s }',
        ],
        [
          'const all = (xs: string[], f: (x: string) => number) => xs.map(f)',
          'const all = (xs: string[], g: (x: string) => number) => xs.map((x) => g(x))',
        ],
        [
          'const stamp = () => [Date.now(), new Date(), performance.now(), Math.random(), randomUUID(), crypto.getRandomValues(new Uint8Array(2))]',
          'const stamp = () => [+new Date(), new Date(Date.now()), performance.now(), Math.random(), crypto.randomUUID(), crypto.getRandomValues(new Uint8Array(2))]',
        ],
        [
          'const no = (n: number) => { if (n < 0) throw new RangeError("a"); return n }',
          'const no = (n: number) => { if (n < 0) throw new RangeError("b"); return n }',
        ],
        [
          'class Bag { private items: string[] = []; add(s: string) { if (!this.items.includes(s)) this.items.push(s); return this } get size() { return this.items.length } }',
          'class Bag { private items = new Set<string>(); add(s: string) { this.items.add(s); return this } get size() { return this.items.size } clear() { this.items.clear() } }',
        ],
        [
          'const fill = (bag: Bag) => [bag.add("a"), bag instanceof Bag]',
          'const fill = (bag: Bag) => [bag.add("a"), bag instanceof Bag]',
        ],
        ['const pad = (s: string) => s + " "', 'const pad = (s: string, by = " ") => s + by'],
        ['const area = (r: { w: number }) => r.w', 'const area = (r: { w: number; h: number }) => r.w'],
        [
          'const count = (n: number) => { let i = 0; while (i < n) i++; return i }',
          'const count = (n: number) => (n > 0 ? Math.ceil(n) : 0)',
        ],
        ['const stop = () => new DOMException("a")', 'const stop = () => new DOMException("b")'],
        [
          'const finder = (text: string) => { const pattern = new RegExp(text); return { test: (s: string) => pattern.test(s) } }',
          'const finder = (text: string) => { const found = RegExp(text); return { test: (s: string) => found.test(s) } }',
        ],
        ['', 'const added = () => 1'],
        ['const next = () => ++serial', 'const next = () => (serial += 2)'],
      ],
      'import { randomUUID } from "node:crypto"\nlet serial = 0\n',
    )
    expect(report.targets.flatMap(({ findings }) => findings)).toEqual([])
    expect(report.targets.filter((each) => each.status !== 'passed').map(({ name }) => name)).toEqual(['next'])
    expect([by.next.status, by.added, status]).toEqual(['inconclusive', undefined, 0])
  })

  test('a package is compared with an installed version, and with a copy in a folder', async () => {
    const version = (folder: string, step: number) => ({
      [`${folder}/package.json`]: '{ "name": "counts", "type": "module", "exports": { "./up": "./up.js" } }',
      [`${folder}/up.js`]: `export const up = (n) => n + ${step}`,
      [`${folder}/up.d.ts`]: 'export declare const up: (n: number) => number',
    })
    const user = project({
      ...version('node_modules/counts', 2),
      ...version('node_modules/counts-1', 1),
      ...version('copy', 1),
    })
    for (const base of ['counts-1', 'copy']) {
      const { targets } = await diffModules(['counts/up'], { base, cwd: user.folder, runs: 50, jobs: 1 })
      expect(targets[0].findings).toMatchObject([{ call: 'up(0)', before: '1', after: '2' }])
    }
  })
})

describe('a git ref', () => {
  const FILES = {
    'src/rates.ts': 'export const rate = (n: number) => (n > 30 ? 9 : 4)\n',
    'src/shop.ts': 'import { rate } from "./rates.js"\nexport const price = (n: number) => rate(n) * 2\n',
    'src/other.ts': 'export const other = (n: number) => n\n',
  }
  const EDITED = FILES['src/rates.ts'].replace('n > 30', 'n >= 30')

  test('only what differs is run, a change is shown at its helper, and the repository stays as it is', async () => {
    const user = leanRepository(FILES)
    expect(await user.run('diff')).toMatchObject({ status: 0, stdout: expect.stringContaining('0 changed') })
    user.write('src/rates.ts', EDITED)
    user.write('package-lock.json', '{}')
    const state = () => [readFileSync(user.path('.git/index')), user.filesIn('.git'), user.filesIn('src')]
    const before = state()
    const { stdout, stderr, status } = await user.run('diff', '--base', 'main', '--seed', '1')
    expect(stdout).toMatch(
      /^changed {2}rate\(30\) {2}was 4, now 9 {2}src\/rates.ts:1\n +Passed on by price .*\n1 changed, 0 the same in 2,000 calls/,
    )
    expect([status, state()]).toEqual([1, before])
    expect(stderr).toContain('lockfile')
    const fuzzed = await user.json('fuzz', '--changed', '--runs', '5', '--jobs', '1', '--no-save')
    expect(Object.keys(fuzzed.by)).toEqual(['rate', 'price'])
  })

  test('an index that passes on a changed function adds no target, and one that is changed shows what it lost', async () => {
    const INDEX = 'export * from "./rates.js"\nexport { other, toString } from "./other.js"\n'
    const user = leanRepository({
      ...FILES,
      'src/other.ts': FILES['src/other.ts'] + 'export const toString = () => ""',
      'src/index.ts': INDEX,
    })
    user.write('src/rates.ts', EDITED)
    for (const command of [['diff'], ['fuzz', '--changed']])
      expect(Object.keys((await user.json(...command, '--runs', '5', '--jobs', '1', '--no-save')).by)).toEqual([
        'rate',
        'price',
      ])
    git(user, 'checkout', 'src')
    user.write('src/index.ts', INDEX.replace(', toString', ''))
    const { targets } = (await diffHere(user)).report
    expect(targets).toMatchObject([{ name: 'toString', findings: [{ after: 'gone' }] }])
  })

  test('renamed files and moved exports are followed, and a deleted file is gone', async () => {
    const user = leanRepository(FILES)
    renameSync(user.path('src/rates.ts'), user.path('src/tariff.ts'))
    user.write('src/shop.ts', FILES['src/shop.ts'].replace('rates', 'tariff'))
    rmSync(user.path('src/other.ts'))
    const { report } = await user.diffHere([], { runs: 50 })
    expect(report.targets.map(({ file, name, status }) => [file, name, status])).toEqual([
      ['src/other.ts', 'other', 'failed'],
      ['src/shop.ts', 'price', 'passed'],
      ['src/tariff.ts', 'rate', 'passed'],
    ])
  })

  test('from a package of a monorepo, a change in a sibling shows', async () => {
    const user = repository({
      'packages/a/package.json': '{ "name": "a", "type": "module" }',
      'packages/a/src/index.ts': 'import { unit } from "b"\nexport const twice = () => unit() * 2',
      'packages/b/package.json': '{ "name": "b", "type": "module", "exports": "./index.ts" }',
      'packages/b/index.ts': 'export const unit = (): number => 1',
    })
    symlinkSync(user.path('packages/b'), user.path('node_modules/b'), 'junction')
    user.write('packages/b/index.ts', 'export const unit = (): number => 2')
    const { targets } = await diffModules([], { cwd: user.path('packages/a'), runs: 5 })
    expect(targets).toMatchObject([{ name: 'twice', findings: [{ before: '2', after: '4' }] }])
  })

  test('a change is accepted by a tag or a baseline, and pinned by a written test', async () => {
    const user = leanRepository(FILES)
    user.write('src/rates.ts', `/** @arbitype ignore changed */\n${EDITED}`)
    expect((await diff(user)).status).toBe(0)
    user.write('src/rates.ts', EDITED)
    for (const _ of [1, 2]) expect((await diff(user, '--baseline', 'known.json')).status).toBe(0)
    await diff(user, '--only', 'rate', '--write-tests')
    expect((await user.node([VITEST, 'run'])).status).toBe(0)
    user.write('src/rates.ts', FILES['src/rates.ts'])
    expect(await user.node([VITEST, 'run'])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('was 9, now 4'),
    })
  })

  test('a base that cannot be read is status 2, with the remedy', async () => {
    const user = repository(FILES)
    expect(await user.run('diff', '--base', 'nope')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('git fetch'),
    })
    user.write('.git/shallow', git(user, 'rev-parse', 'HEAD'))
    expect((await user.run('diff', '--base', 'HEAD~1')).stderr).toContain('--unshallow')
    const bare = project(FILES)
    expect(await bare.node([CLI, 'diff'])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('not in a git repository'),
    })
  })
})
