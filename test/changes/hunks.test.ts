import { describe, expect, test } from 'vitest'
import { changesOf, commit, diff, diffHere, edit, git, hunksOf, leanRepository, repository } from './repository.js'

const FEES = `export function fee(kind: 'a' | 'b' | 'c' | 'd'): number {
  if (kind === 'a') {
    return 1
  }
  if (kind === 'b') return 2
  if (kind === 'c') return 3
  return 4
}
`
const HASH = 'const hash = (s: string) => [...s].reduce((h, c) => (h * 31 + c.charCodeAt(0)) | 0, 5381)\n'

describe('hunks', () => {
  test('four branches that each return something new are four changes, each at its line', async () => {
    const user = repository({ 'a.ts': FEES })
    edit(user, 'a.ts', /return (\d)/g, 'return 1$1')
    const { report } = await diff(user)
    expect(changesOf(report)).toEqual(['fee("a") a.ts:3', 'fee("b") a.ts:5', 'fee("c") a.ts:6', 'fee("d") a.ts:7'])
    expect(hunksOf(report)).toEqual(['a.ts:3 changed', 'a.ts:5-7 changed'])
  })

  test('changed code that never ran is unreached, though its line ran, and fails only --strict', async () => {
    const user = leanRepository({
      'a.ts': `${HASH}export function f(s: string) {\n  if (hash(s) === 123456789) return 'old'\n  return s\n}`,
    })
    edit(user, 'a.ts', 'old', 'new')
    const { report, status } = await diff(user)
    expect([report.hunks, status]).toEqual([[{ file: 'a.ts', from: 3, to: 3, status: 'unreached' }], 0])
    expect(await user.run('diff', '--strict', '--runs', '50')).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('unreached  a.ts:3'),
    })
  })

  test('a changed logical operator counts as run only with its right side, in both versions', async () => {
    const user = leanRepository({
      'a.ts': `${HASH}export const f = (s: string) => hash(s) === 123456789 && s.length < 0`,
    })
    edit(user, 'a.ts', '&&', '||')
    expect(hunksOf((await diffHere(user)).report)).toEqual(['a.ts:2 unreached'])
  })

  test('a harmless hunk beside a change is the same, and a deletion has the line after it', async () => {
    const user = leanRepository({
      'a.ts': `export function f(n: number, loud: boolean) {
        const twice = n * 2
        const word = loud ? 'A' : 'a'
        if (n === 7) return 'seven'
        const all = word + twice
        return loud ? all.concat('!') : all
      }`,
    })
    edit(user, 'a.ts', 'n * 2', 'n + n')
    edit(user, 'a.ts', /.*seven.*\n/, '')
    edit(user, 'a.ts', "all.concat('!')", "all + '!'")
    const { report } = await diffHere(user)
    expect(changesOf(report)).toEqual(['f(7, false) a.ts:4'])
    expect(hunksOf(report)).toEqual(['a.ts:2 same', 'a.ts:4 changed', 'a.ts:5 same'])
  })

  test('two conditions that each change a few calls are both shown', async () => {
    const user = leanRepository({
      'a.ts':
        'export function f(a: number, b: number) {\n  if (a > 5) return true\n\n  if (b === 30) return true\n  return false\n}',
    })
    edit(user, 'a.ts', 'a > 5', 'a > 500')
    edit(user, 'a.ts', '=== 30', '=== 31')
    expect(hunksOf((await diffHere(user)).report)).toEqual(['a.ts:2 changed', 'a.ts:4 changed'])
  })

  test("a table's change is not put down to harmless code that its call may run too", async () => {
    const user = leanRepository({
      'a.ts': `const RATES: Record<string, number> = { de: 19 }
      export function total(country: string, items: boolean[]) {
        let sum = 0
        for (const _ of items) sum += 0 * 2
        return sum + (RATES[country] ?? 0)
      }`,
    })
    edit(user, 'a.ts', '19', '20')
    edit(user, 'a.ts', '0 * 2', '2 * 0')
    expect(hunksOf((await diffHere(user)).report)).toEqual(['a.ts:1 changed', 'a.ts:4 same'])
  })

  test.each([
    [
      'one that also runs without a difference, beside a harmless one that only runs with it',
      '«const fee = n > 9 ? 1 : 0|const fee = n > 9 ? 2 : 0»\n\nif (n > 9) return «fee + n|n + fee»\nreturn fee',
      ['2 changed', '4 same'],
    ],
    [
      'one of three that always run together and always differ',
      'const a = «n * 2|n + n»\n\nconst b = «"x"|"y"»\n\nreturn «[a, b].join("")|`${a}${b}`»',
      ['2 same', '4 changed', '6 same'],
    ],
    [
      'one beside a renamed variable',
      'const «a|twice» = n * 2\n\nconst b = n > 5 ? «1|2» : 0\n\nreturn [«a|twice», b]',
      ['2 same', '4 changed', '6 same'],
    ],
    [
      'each of two that always run together, and differ on other calls',
      'const a = n «>|>=» 3\n\nconst b = n «>|>=» 200\n\nconst c = «n * 2|n + n»\nreturn [a, b, c]',
      ['2 changed', '4 changed', '6 same'],
    ],
    [
      'one whose brackets have moved to other lines',
      'const a = «n * 2|n + n»\n\nif («\n  n > 3 &&\n  n < 9\n|n > 3 &&\n  n < 10») {\n  return -a\n}\nreturn a',
      ['2 same', '4-5 changed'],
    ],
    [
      'a new line that works through another',
      '«|const limit = 8\n»const a = [n]\n\nreturn [a, n > «7|limit»]',
      ['2 changed', '5 changed'],
    ],
  ])('a difference is put down to its cause: %s', async (_, body, expected) => {
    const version = (side: string) => `export function f(n: number) {\n${body.replace(/«([^|]*)\|([^»]*)»/g, side)}\n}`
    const user = leanRepository({ 'a.ts': version('$1') })
    user.write('a.ts', version('$2'))
    expect(hunksOf((await diffHere(user)).report)).toEqual(expected.map((each) => `a.ts:${each}`))
  })

  test('hunks that only work together share a row', async () => {
    const user = leanRepository({ 'a.ts': 'export function f() {\n  const a = [0]\n\n  return a[0]\n}' })
    edit(user, 'a.ts', '= [0]', '= [0, 1]')
    edit(user, 'a.ts', 'a[0]', 'a.at(-1)')
    expect((await user.run('diff', '--runs', '20')).stdout).toMatch(
      /^changed  f\(\)  was 0, now 1  a.ts:2, 4\n1 changed/,
    )
  })

  test('a hunk is tried with the import and the helper that it used to have', async () => {
    const user = leanRepository({
      'twice.ts': 'export const twice = (n: number) => n * 2',
      'a.ts': `import { twice } from './twice.js'
        const bonus = (n: number) => twice(n) + 1
        export function f(n: number) {
          const a = String(n)

          return [a, bonus(n)]
        }`,
    })
    user.write('a.ts', '\n\nexport function f(n: number) {\n  const a = `${n}`\n\n  return [a, n * 2 + 2]\n}')
    expect(hunksOf((await diffHere(user)).report)).toEqual(['a.ts:2 changed', 'a.ts:4 same', 'a.ts:6 changed'])
  })

  test('types, comments, imports, layout and moved code are no hunks', async () => {
    const user = repository({ 'a.ts': `export const one = (s: string) => s + 'a'\n${FEES}` })
    user.write(
      'a.ts',
      `import 'node:path'\ntype Text = string\n${FEES}// A note.\nexport const one = (s: Text): Text =>\n  (s as Text) + "a";\n`,
    )
    const { report, status } = await diff(user, '--strict')
    expect([report.hunks, report.targets.length, status]).toEqual([[], 2, 0])
  })

  test('a constant is the same only if code that reads it ran', async () => {
    const user = leanRepository({
      'limits.ts': 'export const RARE = 1\n\nexport const USED = 2 * 3\n\nexport const SHOWN = 5\n',
      'a.ts': `import { RARE, USED as U, SHOWN } from './limits.js'\n${HASH}const TABLE = [U]
        export const f = (s: string) => (hash(s) === 123456789 ? RARE : TABLE[0])
        export const g = (RARE: number) => RARE + SHOWN`,
    })
    user.write('limits.ts', 'export const RARE = 9\n\nexport const USED = 6\n\nexport const SHOWN = 6\n')
    const { report } = await diffHere(user)
    expect(hunksOf(report)).toEqual(['limits.ts:1 unreached', 'limits.ts:3 same', 'limits.ts:5 changed'])
    expect(changesOf(report)).toEqual(['g(0) limits.ts:5'])
  })

  test('so is a static field, whatever other members of its class ran', async () => {
    const user = leanRepository({
      'a.ts':
        'export class Box {\n  private static rare = 1\n\n  private static used = 2 * 3\n  get() { return Box.used }\n}',
    })
    edit(user, 'a.ts', '= 1', '= 2')
    edit(user, 'a.ts', '2 * 3', '6')
    expect(hunksOf((await diffHere(user)).report)).toEqual(['a.ts:2 unreached', 'a.ts:4 same'])
  })

  test('an everyday call is preferred, and an empty one serves where only that shows the hunk', async () => {
    const user = leanRepository({
      'a.ts': 'export const tag = (s: string) => `<${s}>`\n\nexport const top = (all: boolean[]) => all[0] ?? 1',
    })
    edit(user, 'a.ts', '<${s}>', '[${s}]')
    edit(user, 'a.ts', '?? 1', '?? 2')
    expect(changesOf((await diffHere(user)).report)).toEqual(['tag("a") a.ts:1', 'top([]) a.ts:3'])
  })

  test('shards join what each ran and followed, and keep --strict', async () => {
    const names = ['a', 'b', 'c', 'd', 'e', 'f']
    const user = leanRepository({
      'a.ts': `function pick(n: number) {\n${names.map((_, n) => `  if (n === ${n}) return n * 2\n`).join('')}}
        ${names.map((name, n) => `export const ${name} = () => pick(${n})\n`).join('')}`,
    })
    edit(user, 'a.ts', /n \* 2/g, 'n + n')
    user.write('package-lock.json', '{}')
    for (const index of [1, 2]) {
      const { report } = await diff(user, '--strict', '--shard', `${index}/2`)
      expect(hunksOf(report)).toEqual(['a.ts:2-7 unreached'])
      user.write(`node_modules/${index}.json`, JSON.stringify(report))
    }
    const { report, status } = await user.json('merge', 'node_modules/1.json', 'node_modules/2.json')
    expect([hunksOf(report), report.notFollowed, status]).toEqual([['a.ts:2-7 same'], ['package-lock.json'], 1])
  })
})

describe('baselines', () => {
  test('one accepts a hunk, wherever it moves, and no other of its function', async () => {
    const user = leanRepository({ 'a.ts': FEES })
    edit(user, 'a.ts', 'return 2', 'return 20')
    expect((await diff(user, '--baseline', 'known.json')).status).toBe(0)
    user.write('b.ts', `// Moved.\n\n${user.read('a.ts')}`)
    user.write('a.ts', 'export { fee } from "./b.js"')
    expect((await diff(user, '--baseline', 'known.json')).status).toBe(0)
    edit(user, 'b.ts', 'return 3', 'return 30')
    expect(changesOf((await diff(user, '--baseline', 'known.json')).report)).toEqual(['fee("c") b.ts:8'])
  })

  test('one of an earlier release covers its whole function, with a note', async () => {
    const user = leanRepository({ 'a.ts': `${FEES}export const other = () => 1` })
    const findings = [{ file: 'a.ts', name: 'fee', kind: 'changed', cause: 'result', source: FEES.split('\n')[0] }]
    user.write('known.json', JSON.stringify({ format: 'arbitype-baseline', version: 1, findings }))
    edit(user, 'a.ts', /(return|=>) (\d)/g, '$1 1$2')
    const { report, stderr } = await diff(user, '--baseline', 'known.json')
    expect(changesOf(report)).toEqual(['other() a.ts:9'])
    expect(stderr).toContain('record it again')
  })
})

describe('what counts', () => {
  test.each([
    ['throws as it loads', 'throw new Error("boom")\n'],
    ['imports a missing file', 'import "./missing.js"\n'],
  ])('a module that now %s is a change', async (_, line) => {
    const user = leanRepository({ 'a.ts': FEES })
    user.write('a.ts', line + FEES)
    const { by, status } = await diff(user)
    expect([by.fee.findings, status]).toMatchObject([[{ kind: 'changed', after: 'does not load' }], 1])
    expect((await diff(user, '--baseline', 'known.json')).status).toBe(0)
    commit(user)
    edit(user, 'a.ts', 'return 2', 'return 20')
    expect((await diffHere(user)).by.fee.status).toBe('skipped')
  })

  test('a public field is compared, and a private one is not', async () => {
    const user = leanRepository({
      'a.ts': 'export class Count {\n  n = 0\n  private m = 0\n  add() { this.n += 1 }\n\n  note() { this.m += 1 }\n}',
    })
    edit(user, 'a.ts', /\+= 1/g, '+= 2')
    const { by, report } = await diffHere(user)
    expect(by['Count.add'].findings).toMatchObject([{ message: 'afterwards this.n was 1, now 2' }])
    expect(hunksOf(report)).toEqual(['a.ts:4 changed', 'a.ts:6 same'])
  })

  test('a reworded error is noted, and is no change', async () => {
    const user = leanRepository({ 'a.ts': 'export function f(n: 0 | 1) { if (n) throw new Error("bad"); return n }' })
    edit(user, 'a.ts', 'bad', 'worse')
    expect(await user.run('diff', '--strict', '--runs', '50')).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('f(1) said "bad", now "worse"'),
    })
  })

  test('so is other output on the console, but not an error that both versions log', async () => {
    const user = leanRepository({
      'a.ts': `declare const console: { warn(...args: unknown[]): void }
        export const f = (n: 0 | 1) => void (n && console.warn('old', n))
        export const g = () => console.warn({ cause: new Error('no') })`,
    })
    edit(user, 'a.ts', 'old', 'new')
    const { by, report } = await diffHere(user)
    expect(hunksOf(report)).toEqual(['a.ts:2 same'])
    expect(by.f.notes).toEqual([expect.stringContaining("f(1) wrote warn('old', 1), now warn('new', 1)")])
    expect(by.g.notes).toBeUndefined()
  })

  test('code that writes to a built-in object is the same as itself', async () => {
    const user = leanRepository({
      'a.ts': `export function see(key: '__proto__' | 'constructor' | 'isPrototypeOf' | 'a') {
        const slots: Record<string, { seen?: number[] }> = {}
        return ((slots[key] ??= {}).seen ??= []).push(1)
      }`,
    })
    expect((await diffHere(user, 'a.ts')).by.see.status).toBe('passed')
  })

  test('a written test never pins a mask', async () => {
    const user = repository({
      '.env': 'API_TOKEN=hunter2hunter2',
      'a.ts': 'export const key = () => "a" + process.env.API_TOKEN\nexport const stars = () => "a***"',
    })
    edit(user, 'a.ts', /"a/g, '"b')
    const { stderr } = await diff(user, '--write-tests')
    expect(user.read('a.arbitype.test.ts').match(/(?<=\(source, ")\w+/g)).toEqual(['stars'])
    expect(stderr).toContain('No test was written for key()')
  })

  test('main... is the merge base, and main gets a note once the two have diverged', async () => {
    const user = leanRepository({ 'a.ts': FEES })
    git(user, 'branch', 'work')
    edit(user, 'a.ts', 'return 2', 'return 20')
    commit(user)
    git(user, 'checkout', '-q', 'work')
    edit(user, 'a.ts', 'return 4', 'return 40')
    commit(user)
    for (const base of ['main...', 'main...HEAD']) {
      const { report, stderr } = await diff(user, '--base', base)
      expect([changesOf(report), stderr]).toEqual([['fee("d") a.ts:7'], ''])
    }
    const { report, stderr } = await diff(user, '--base', 'main')
    expect([changesOf(report).length, stderr]).toEqual([2, expect.stringContaining('--base main...')])
  })
})

test("a returned error's cause is compared, and a type variable takes the objects of its constraint too", async () => {
  const user = leanRepository({
    'a.ts': `export const wrap = (code: 1 | 2) => new RangeError('No', { cause: code })

      export const join = <T extends string | readonly string[]>(all: T) => (typeof all === 'string' ? all : all.join('-'))`,
  })
  edit(user, 'a.ts', 'cause: code', 'cause: -code')
  edit(user, 'a.ts', "'-'", "'+'")
  const { by } = await diffHere(user)
  expect([by.wrap.findings[0].after, by.join.status]).toEqual(['new RangeError("", { cause: -1 })', 'failed'])
})

test('a thenable around a promise is compared by what it gives', async () => {
  const user = leanRepository({
    'a.ts': `class Later { constructor(private inner: Promise<number>) {}
  then(ok: (n: number) => unknown, bad?: (e: unknown) => unknown) { return this.inner.then(ok, bad) } }
export const later = (n: 1 | 2, each: (n: number) => void): object => new Later(Promise.resolve(n).then((m) => {
  each(m)
  return m + 1
}))`,
  })
  edit(user, 'a.ts', 'm + 1', 'm + 2')
  expect(hunksOf((await diffHere(user)).report)).toEqual(['a.ts:5 changed'])
})

test('a method that chains on such a thenable is the same as itself', async () => {
  const user = leanRepository({
    'a.ts': `export class Later { constructor(private inner: Promise<number>) {}
  map(f: (n: number) => number | Promise<number>): Later { return new Later(this.inner.then(async (n) => await f(n))) }
  then(ok: (n: number) => unknown, bad?: (e: unknown) => unknown) { return this.inner.then(ok, bad) } }`,
  })
  expect((await diffHere(user, 'a.ts')).by['Later.map']).toMatchObject({ status: 'passed', findings: [] })
})
