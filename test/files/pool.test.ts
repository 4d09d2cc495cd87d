import { pool } from 'arbitype/node'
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
