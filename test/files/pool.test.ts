import { pool } from 'arbitype/node'
import * as fc from 'fast-check'
import { expect, test } from 'vitest'
import { project } from '../support/project.js'
import { many } from '../support/values.js'

const CITIES = ['Oslo', 'São Paulo', 'Washington, D.C.']
const CSV = 'id,city\n1,Oslo\n2,São Paulo\n3,"Washington, D.C."\n'
const { path, write } = project()
const valuesOf = (name, content, column?: string) => (
  write(name, content),
  [...new Set(many(pool(path(name), { column })))].toSorted((a, b) => a.localeCompare(b))
)

test.each([
  ['clean.csv', CSV],
  ['mark.csv', `\uFEFF${CSV}`],
  ['utf16.csv', Buffer.from(`\uFEFF${CSV}`, 'utf16le')],
  ['utf16be.csv', Buffer.from(`\uFEFF${CSV}`, 'utf16le').swap16()],
  ['windows.csv', Buffer.from(CSV.replaceAll('\n', '\r\n'), 'latin1')],
  ['semicolons.csv', 'id;city\n1;Oslo\n2;São Paulo\n3;Washington, D.C.'],
  ['tabs.tsv', 'id\tcity\n1\tOslo\n2\tSão Paulo\n3\tWashington, D.C.'],
  ['title.csv', `Cities of 2030,\n\n${CSV.replace('city', ' CITY ')},\n\n`],
  ['array.json', JSON.stringify(CITIES.map((city) => ({ city })))],
  ['lines.jsonl', CITIES.map((city) => JSON.stringify({ city })).join('\r\n')],
])('%s gives the same values', (name, content) => expect(valuesOf(name, content, 'city')).toEqual(CITIES))

test('a list needs no column', () => {
  expect(valuesOf('list.txt', `${CITIES.join('\n')}\n\n`)).toEqual(CITIES)
  expect(valuesOf('list.json', JSON.stringify(CITIES))).toEqual(CITIES)
})

test.each([
  [CSV, 'cty', 'Did you mean city?'],
  [CSV, undefined, 'several columns'],
  ['City,CITY\na,b', 'city', '2 columns named city'],
  ['id,city\n1,a\n2,b,c\n3,d', 'city', 'more cells than its header'],
  ['id,city\n1,"a', 'city', 'not valid CSV'],
  ['id,city\n', 'city', 'holds no value'],
])('an unclear file is refused: %j', (content, column, message) =>
  expect(() => valuesOf('bad.csv', content, column)).toThrow(message),
)

test.each([
  ['mixes UTF-8', Buffer.concat([Buffer.from('Oslo\nZürich'), Buffer.from([0xff])])],
  ['neither UTF-8', Buffer.from([0x4f, 0x0a, 0xcc, 0xee, 0xf1, 0xea, 0xe2, 0xe0])],
])('a file in a doubtful encoding is refused: %s', (cause, bytes) => {
  expect(() => pool(project({ 'a.txt': bytes }).path('a.txt'))).toThrow(new RegExp(`${cause}.*line 2`))
})

test('pools read files as people save them, or say why not', () => {
  const user = project({
    'space.csv': 'id, town\n1, "Oslo, East"\n2,"Lima" \n',
    'stray.tsv': 'id\tsize\n1\t"5 wide\n2\t5" wide\n3\t"6"\n',
    'bare.csv': 'Oslo\nLima\n',
    'ids.json': '[{ "id": 9007199254740993, "name": "a" }]',
  })
  const all = (name: string, options: object) =>
    [...new Set(fc.sample(pool(user.path(name), options), { numRuns: 100, seed: 1 }))].toSorted()
  expect(all('space.csv', { column: 'town' })).toEqual(['Lima', 'Oslo, East'])
  expect(all('stray.tsv', { column: 'size' })).toEqual(['"5 wide', '5" wide', '6'])
  expect(all('bare.csv', { header: false })).toEqual(['Lima', 'Oslo'])
  expect(all('ids.json', { column: 'name' })).toEqual(['a'])
  expect(() => all('ids.json', { column: 'id' })).toThrow(/9007199254740993.*quotes/)
})

test('a wide table loads in a heap that is smaller than the file', async () => {
  const user = project({ 'wide.csv': `id,text\n${`7,${'x'.repeat(2000)}\n`.repeat(20_000)}` })
  const script = `require('arbitype/node').pool('wide.csv', { column: 'id' })`
  expect((await user.node(['--max-old-space-size=36', '--input-type=commonjs', '--eval', script])).status).toBe(0)
})
