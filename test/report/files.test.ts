import { XMLParser, XMLValidator } from 'fast-xml-parser'
import { expect, test } from 'vitest'
import { lean, project, VITEST } from '../support/project.js'

test('JUnit stays valid XML, and lcov has the branches', async () => {
  const user = lean({
    'a.ts': `export function f(text: string): number {
      if (text === '<&"]]>') return (null as any)['\\0\\x1b\\uffff\\ud800']
      if (text.length < 0) return 1
      return 0
    }`,
  })
  const { by } = await user.fuzz('a.ts', '--junit', 'out/junit.xml', '--lcov', 'out/lcov.info', '--runs', '100')
  const xml = user.read('out/junit.xml')
  expect([XMLValidator.validate(xml), /[^\n -\ud7ff]/.test(xml)]).toEqual([true, false])
  expect(new XMLParser({ htmlEntities: true }).parse(xml).testsuites.testsuite.testcase.failure).toContain(
    by.f.findings[0].call,
  )
  expect(by.f.coverage).toEqual({ covered: 4, total: 5 })
  expect(user.read('out/lcov.info')).toMatch(/SF:a\.ts[^]*BRF:5\nBRH:4[^]*end_of_record/)
})

test('written tests fail today, pass once the code is fixed, and keep edits', async () => {
  const faulty = `export const size = (list: string[]): number => list[0].length
    export const spins = (n: number): void => { while (n === 4) {} }
    export const quits = (n: number): void => { if (n === 2) process.exit(1) }`
  const user = project({ 'src/a.ts': faulty })
  const write = () => user.fuzz('src', '--write-tests', '--timeout', '200ms', '--runs', '100')
  const counts = async () => /Tests +(.*)/.exec((await user.node([VITEST, 'run'])).stdout)?.[1]
  await write()
  expect(await counts()).toBe('3 failed (3)')
  const edited = `${user.read('src/a.arbitype.test.ts')}// mine\n`
  user.write('src/a.arbitype.test.ts', edited)
  await write()
  expect([user.filesIn('src'), user.read('src/a.arbitype.test.ts')]).toEqual([
    ['src/a.arbitype.test.ts', 'src/a.ts'],
    edited,
  ])
  user.write(
    'src/a.ts',
    faulty.replace('[0]', '').replace('while', 'if').replace('process.exit(1)', 'throw new Error("no")'),
  )
  expect(await counts()).toBe('3 passed (3)')
})
