import { expect, test } from 'vitest'
import { project } from '../support/project.js'

test('rules have help, and braces in a message are doubled', async () => {
  const user = project({ 'a.ts': 'export const first = (order: { names: string[] }) => order.names[0].length' })
  await user.fuzz('a.ts', '--runs', '50', '--sarif', 'out.sarif')
  const [{ tool, results }] = JSON.parse(user.read('out.sarif')).runs
  expect(results[0].message.text).toContain('first({{ names: [] }}): TypeError')
  expect(tool.driver.rules).toMatchObject([
    {
      id: 'crash',
      fullDescription: { text: expect.stringContaining('threw') },
      help: { text: expect.stringContaining('--baseline') },
    },
  ])
})

test("a line's hash is the one that GitHub's upload action computes", async () => {
  // The texts and their hashes are from the tests of github/codeql-action.
  const cases = [
    ['short.ts', ' a\nb\n  \t\tc\n d', 3, '180aee12dab6264:1'],
    ['windows.ts', ' hello; \t\r\nworld!!!\r\n\r\n\r\n  \t\tGreetings\r\n End\r\n', 2, 'fb7c023a8b9ccb3f:1'],
    ['twins.ts', 'Lorem ipsum dolor sit amet.\n'.repeat(10), 4, 'a7f2ff13bc495cf2:4'],
  ] as const
  const targets = cases.map(([file, , line]) => {
    const finding = { kind: 'crash', severity: 'error', message: 'x', location: `${file}:${line}:1`, call: 'f()' }
    return { file, name: 'f', line, status: 'failed', findings: [finding] }
  })
  const user = project({
    ...Object.fromEntries(cases.map(([file, text]) => [file, text])),
    'a.json': JSON.stringify({ version: 1, seed: 1, shard: { index: 1, count: 1, run: 'a' }, targets }),
  })
  await user.run('merge', 'a.json', '--sarif', 'out.sarif')
  const [{ results }] = JSON.parse(user.read('out.sarif')).runs
  expect(results.map(({ partialFingerprints }) => partialFingerprints.primaryLocationLineHash).toSorted()).toEqual(
    cases.map(([, , , hash]) => hash).toSorted(),
  )
})
