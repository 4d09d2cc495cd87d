// A pass must mean that the code ran, and nothing may hide a fault.
import { beforeAll, describe, expect, test } from 'vitest'
import { callsOf, lean, project } from '../support/project.js'

const HANDLERS = `import { createHash } from 'node:crypto'
const isValid = (token: string) => createHash('sha256').update(token).digest().readUInt32BE() === 7
export function long(token: string, ids: number[]) {
  if (!isValid(token)) return { status: 401 }
  const kept = ids.filter((id) => id > 0)
  const text = kept.join()
  return { status: 200, text }
}
export function short(token: string, id: number) {
  const isKnown = isValid(token)
  if (!isKnown) return { status: 401 }
  const text = String(id)
  return { status: 200, text }
}
export function mostly(token: string) {
  let score = token.length
  if (isValid(token)) {
    score += 100
  }
  score *= 2
  return score
}
`

describe('what ran', () => {
  const user = project({ 'a.ts': HANDLERS })
  let run
  beforeAll(async () => {
    run = await user.fuzz('a.ts', '--runs', '200', '--lcov', 'lcov.info', '--html', 'a.html')
  })

  test('a handler that turns every call away is inconclusive', () => {
    expect(run.by.long).toMatchObject({ status: 'inconclusive', unreached: [{ file: 'a.ts', from: 5, to: 7 }] })
    expect(run.by.long.reason).toContain('No call got past a.ts:4.')
  })

  test('and gets a note if that leaves no more than half of it', () => {
    const notes = ['2 of its 5 statements never ran. No call got past a.ts:11.']
    expect(run.by.short).toMatchObject({ status: 'passed', notes })
  })

  test('one line that never ran leaves a pass, and is named', () => {
    expect(run.by.mostly).toMatchObject({ status: 'passed', unreached: [{ file: 'a.ts', from: 18, to: 18 }] })
  })

  test('every output has the same lines', async () => {
    const counts = [...user.read('lcov.info').matchAll(/^DA:(\d+),(\d+)/gm)]
    expect(counts.filter(([, , hits]) => hits === '0').map(([, line]) => Number(line))).toEqual([5, 6, 7, 12, 13, 18])
    expect(run.report.lines).toEqual({ ran: counts.length - 6, total: counts.length })
    const share = `${Math.floor(((counts.length - 6) / counts.length) * 100)}%`
    expect(user.read('a.html')).toContain(share)
    expect((await user.run('fuzz', 'a.ts', '--runs', '200', '--jobs', '1')).stdout).toContain(`${share} of lines ran`)
  })

  test('shards add up to the same', async () => {
    for (const part of [1, 2])
      user.write(
        `${part}.json`,
        JSON.stringify((await user.fuzz('a.ts', '--runs', '200', '--shard', `${part}/2`)).report),
      )
    expect((await user.json('merge', '1.json', '2.json')).report.lines).toEqual(run.report.lines)
  })
})

test('the terminal gives the share of calls that were refused, and the commonest refusal', async () => {
  const source = `let calls = 0
    export function picky(n: number) { if (calls++ % 200 !== 100) throw new RangeError('Not today'); return n > 0 }`
  const { stdout } = await lean({ 'a.ts': source }).run('fuzz', 'a.ts', '--seed', '1')
  expect(stdout).toMatch(/refused 99\d of 1000 calls \(99\.\d%\), most often with: RangeError: Not today/)
})

test.each([1, 2, 3, 4, 5, 6])('the empty inputs come first, with seed %i', async (seed) => {
  const source = `export const initial = (s: string) => s[0].toUpperCase()
    export const second = (a: string, b: { tags: string[] }) => (a === '' ? '' : b.tags[0].trim())`
  const { by } = await lean({ 'a.ts': source }).fuzzHere('a.ts', { runs: 12, seed })
  expect([callsOf(by.initial), by.second.status]).toEqual([['initial("")'], 'failed'])
})

test('a value in an env file hides no crash behind a literal of the source', async () => {
  const user = lean({
    '.env': 'SENTRY_DSN=https://key@host/1',
    '.env.example': 'DB_PASSWORD=admin',
    'a.ts': `const none: string[] = []
      export const link = (url: string) => (url.startsWith('https://') ? none[0].trim() : '')
      export const grant = (role: string) => (role === 'admin' ? none[1].trim() : '')`,
  })
  const { by } = await user.fuzzHere('a.ts', { runs: 300 })
  expect([callsOf(by.link), callsOf(by.grant)]).toEqual([['link("https://")'], ['grant("admin")']])
  expect(user.filesIn('.arbitype/failures').map(user.read).join()).toContain('"admin"')
})

test('secrets are masked in the forms that env files have, and in those that code gives them', async () => {
  const secrets = ['Wint3rIsC0ming', 'Zm9vYmFyYmF6cXV4MTIz', 'XyZ123abcDEF456ghiJKL789', 'mapsKey998877', 'p@ss w0rd!x']
  const variables = {
    SQL: `Server=db;User Id=sa;Password=${secrets[0]}`,
    STORAGE: `AccountName=shop;AccountKey=${secrets[1]}==;EndpointSuffix=example`,
    ALERTS: `https://hooks.example/services/T01/B02/${secrets[2]}`,
    MAPS: `https://maps.example/api?key=${secrets[3]}&v=3`,
    MAIL_PASSWORD: secrets[4],
  }
  const values = [
    ...Object.keys(variables).map((name) => `process.env.${name}`),
    "btoa('user:' + process.env.MAIL_PASSWORD)",
    'encodeURIComponent(process.env.MAIL_PASSWORD!)',
  ]
  const user = project({
    '.env': Object.entries(variables)
      .map(([name, value]) => `${name}="${value}"`)
      .join('\n'),
    'a.ts': values.map((value, at) => `export const f${at} = (n: number): number => ${value} as never`).join('\n'),
  })
  const files = { html: 'a.html', sarif: 'a.sarif', junit: 'a.xml' }
  const flags = Object.entries(files).flatMap(([flag, file]) => [`--${flag}`, file])
  const { report } = await user.fuzz('a.ts', '--runs', '20', '--write-tests', ...flags)
  expect(report.targets.map(({ findings }) => findings[0].message.includes('***'))).toEqual(values.map(() => true))
  const written = [...Object.values(files), 'a.arbitype.test.ts', ...user.filesIn('.arbitype')].map(user.read)
  const all = [
    JSON.stringify(report),
    (await user.run('fuzz', 'a.ts', '--runs', '20', '--jobs', '1')).stdout,
    ...written,
  ].join()
  const forms = [...secrets, btoa(`user:${secrets[4]}`).slice(8, -3), encodeURIComponent(secrets[4])]
  expect(forms.filter((form) => all.includes(form))).toEqual([])
})

test('a crash that lies behind an unset variable is reported', async () => {
  const source = `export function host(names: string[]) {
      const base = process.env.SHOP_BASE!.toLowerCase()
      return base + names[0].trim()
    }`
  const { by } = await project({ 'a.ts': source }).fuzz('a.ts', '--runs', '100')
  expect(by.host.findings).toMatchObject([
    { call: 'host([])', message: expect.stringContaining('once SHOP_BASE is set') },
  ])
})

test('a word within another word excuses nothing', async () => {
  const source = `/** @example withdraw(5, 2) // => 4 */
    export const withdraw = (from: number, sum: number) => Math.max(-9, Math.min(9, from - sum)) || 0
    /** @example isKnown('a') // => true */
    export const isKnown = (name: string) => name === 'b'
    export const weight = (level: 'info') => Number(level)
    export const prototypeOf = (item: { name?: string }) => String(item.name)`
  const { report } = await lean({ 'a.ts': source }).fuzzHere('a.ts', { runs: 100 })
  expect(report.targets.map(({ findings }) => findings[0]?.check)).toEqual(['example', 'example', 'nan', 'garbage'])
})

test('a round trip may give a number back as its own text, and as no other', async () => {
  const pair = (text: string) => `export const stringify = (query: { n: number }): string => 'n=' + query.n
    export const parse = (text: string): Record<string, string> => ({ n: ${text} })`
  const user = lean({ 'same.ts': pair('text.slice(2)'), 'other.ts': pair('text.slice(2).replace(/^7$/, "seven")') })
  const { report } = await user.fuzzHere('.', { only: 'stringify', runs: 300 })
  expect(report.targets.map(({ file, findings }) => [file, findings.length])).toEqual([
    ['other.ts', 1],
    ['same.ts', 0],
  ])
})

test('a cap that cuts something short leaves a note', async () => {
  const calls = Array.from({ length: 600 }, (_, n) => `twice(${n})`).join('\n')
  const user = lean({
    'a.ts': 'export const twice = (n: number) => [n, n]',
    'a.test.ts': `import { twice } from './a.js'\n${calls}`,
  })
  const { by } = await user.fuzzHere('a.ts', { runs: 20 })
  expect(by.twice.notes).toEqual([expect.stringMatching(/^Only 500 of the 600 /)])
})

test('a password that was pasted into the source hides no crash, and is still masked', async () => {
  const user = lean({
    '.env': 'DB_PASSWORD=tulip-42-window',
    'a.ts': `export const open = (word: string, all: string[]) => (word === 'tulip-42-window' ? all[0].trim() : '')`,
  })
  const { by, report } = await user.fuzzHere('a.ts', { html: 'a.html', runs: 300 })
  expect(callsOf(by.open)).toEqual(['open("***", [])'])
  expect(JSON.stringify(report) + user.read('a.html')).not.toContain('tulip')
})
