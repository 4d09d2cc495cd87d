import { pool } from 'arbitype/node'
import { expect, test, vi } from 'vitest'
import { project } from '../support/project.js'
import { many } from '../support/values.js'

const { path, write } = project()
const warn = vi.spyOn(console, 'warn').mockImplementation(() => undefined)
const valuesOf = (name: string, content: string, column?: string) => {
  write(name, content)
  warn.mockClear()
  return [...new Set(many(pool<string>(path(name), { column })))].toSorted((a, b) => a.localeCompare(b))
}

test.each([
  ['wide.csv', 'city,people\nLima,1\nOslo,2\nTotal,3\n', 'Total, 3'],
  ['narrow.csv', 'city\nLima\nOslo\n\nTOTAL:\n', 'TOTAL:'],
  ['two.csv', 'id;city;rent\n1;Lima;1\n2;Oslo;2\n;Subtotal;3 €\n;Grand total;EUR 3,00\n', 'Subtotal, 3 €'],
])('a total at the end of %s is left out, and named', (name, content, row) => {
  expect(valuesOf(name, content, 'city')).toEqual(['Lima', 'Oslo'])
  expect(warn).toHaveBeenCalledWith(expect.stringContaining(`${name} ends with a total, which is left out: ${row}.`))
})

test.each([
  ['last.csv', 'firm,country\nShell,Britain\nTotal,France\n'],
  ['first.csv', 'firm,founded\nTotal,1924\nShell,1907\n'],
])('in %s, Total is a value', (name, content) => {
  expect([valuesOf(name, content, 'firm'), warn.mock.calls]).toEqual([['Shell', 'Total'], []])
})

test.each([
  ['fenced.csv', '```csv\ncity,people\nLima,1\nOslo,2\n```\n', 'city'],
  ['column.csv', '```\ncity\nLima\nOslo\n```', undefined],
  ['fenced.txt', '~~~text\nLima\nOslo\n~~~\n', undefined],
])('the Markdown fences of %s are left out', (name, content, column) =>
  expect(valuesOf(name, content, column)).toEqual(['Lima', 'Oslo']),
)
