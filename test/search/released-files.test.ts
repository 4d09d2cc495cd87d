// The files of test/fixtures/stored/0.2.0 were written by that release.
import { cpSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { project, ROOT } from '../support/project.js'

const FOLDER = join(ROOT, 'test/fixtures/stored/0.2.0')

function stored(...folders: string[]) {
  const user = project()
  cpSync(FOLDER, user.folder, { recursive: true })
  for (const name of folders) cpSync(join(FOLDER, name), user.path(`.arbitype/${name}`), { recursive: true })
  return user
}

const failing = ({ targets }) => targets.filter(({ findings }) => findings.length > 0).map(({ name }) => name)

test.each([
  ['nothing', [], []],
  ['failures', ['failures'], ['label', 'encode', 'depthOf']],
  ['a corpus', ['corpus'], ['label', 'depthOf']],
])('one call a target, with %s stored', async (_, folders, names) => {
  const { report, stderr } = await stored(...folders).fuzz('shop.ts', '--runs', '1')
  expect([failing(report), stderr]).toEqual([names, ''])
})

test('a baseline accepts its findings', async () => {
  const { report, status } = await stored('failures').fuzz('shop.ts', '--strict', '--baseline', 'baseline.json')
  expect([failing(report).length, status]).toEqual([3, 0])
})

test('an accepted change still covers its function, with a note to record again', async () => {
  const { status, stdout, stderr } = await stored().run(
    'diff',
    'shop.ts',
    '--base',
    'earlier.ts',
    '--baseline',
    'changes.json',
  )
  expect([status, stdout + stderr]).toEqual([0, expect.stringMatching(/record/i)])
  expect(stdout).toContain('1 accepted')
})

test("a property's failure is found by its predicate", async () => {
  expect((await stored('failures').node(['property.js'])).stderr).toContain('This is a saved failure')
})

test('the reports of shards merge', async () => {
  const { report } = await stored().json('merge', 'shard-1.json', 'shard-2.json')
  expect([report.targets.length, failing(report).length, report.lines]).toEqual([5, 3, undefined])
})
