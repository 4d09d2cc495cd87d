import { readFileSync } from 'node:fs'
import { expect, test } from 'vitest'
import { severityOf, WARNINGS } from '../../lib/checks/severity.js'

const DETAILS = {
  guessedLaw: { check: 'copy', from: 'its name' },
  restsOnBrands: 'Sku is made as its bare type',
  soundCallers: ['a', 'b', 'c', 'd'],
}

const MARKS = { seeksOddInputs: '*', wayIn: '†', isUncaught: '‡' }

test('docs/checks.md has each row of the table, in its order', () => {
  const page = readFileSync(new URL('../../docs/checks.md', import.meta.url), 'utf8')
  const rows = [
    ...page
      .split('## Severity')[1]
      .split('\n## ')[0]
      .matchAll(/^\| (.*) \| (.*) \|$/gm),
  ].slice(2)
  expect(rows).toHaveLength(WARNINGS.length)
  for (const [index, [fact, , ...unless]] of WARNINGS.entries()) {
    const [, when, because] = rows[index]
    expect(severityOf({ facts: { [fact]: DETAILS[fact] ?? true } }).because).toContain(because.replace(/ ?… ?/g, ''))
    expect(when.match(/[*†‡]/g) ?? []).toEqual(unless.map((other) => MARKS[other]))
  }
})

test('the first row that holds decides, and without one it is an error', () => {
  expect(severityOf({ facts: { hasExtreme: false } })).toEqual({ severity: 'error' })
  expect(severityOf({ facts: { hasExtreme: true, seeksOddInputs: true } })).toEqual({ severity: 'error' })
  expect(severityOf({ facts: { hasExtreme: true, isPassedOn: true } }).because).toMatch(/^A built-in refused/)
  expect(severityOf({ facts: { soundCallers: DETAILS.soundCallers } }).because).toContain('(a, b, c and others)')
})
