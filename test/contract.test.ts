// What programs and stored files rely on. These lists may grow, and nothing may leave them.
import { cpSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { project, ROOT } from './support/project.js'

const words = (text: string) => text.split(' ').toSorted()
const keysOf = (object: object) => Object.keys(object).toSorted()

test.each([
  ['arbitype', 'arbitrary factory invalid invoke jsonSchema registry sample'],
  ['arbitype/realistic', 'realistic'],
  ['arbitype/node', 'diffModules expectBehaviour expectFixed fuzzModules pool reflect'],
  ['arbitype/test', 'arbitraryOf configure forAll fuzz label'],
  ['arbitype/vite', 'arbitype'],
])('the exports of %s', async (name, exports) => {
  expect(keysOf(await import(name))).toEqual(words(exports))
  expect(keysOf(createRequire(import.meta.url)(name))).toEqual(words(exports))
})

test.each([
  [
    'fuzz',
    'only ignore changed html sarif seed runs time timeout strict json config allow setup env-file baseline junit lcov write-tests jobs shard no-guidance no-save',
  ],
  [
    'diff',
    'base only ignore html sarif seed runs time timeout strict json config allow setup env-file baseline junit write-tests jobs shard no-guidance no-save',
  ],
  ['list', 'only json config allow setup env-file jobs shard'],
  ['replay', 'only ignore seed timeout strict json config allow setup env-file baseline junit jobs'],
  ['sample', 'seed config html direction count format stats realistic locale unique optional characters'],
  ['merge', 'json junit html sarif'],
])('the flags of %s', async (command, flags) => {
  const { stdout } = await project().run(command, '--help')
  expect(stdout.match(/(?<=^ {2}--)[\w-]+/gm)?.toSorted()).toEqual(words(flags))
})

test('the fields of a report', async () => {
  const user = project({
    'a.ts': `export const fails = (all: string[], more?: { type: WebSocket }): number => all[0].length
      export const skipped = (type: WebSocket): void => {}`,
  })
  const { report, by } = await user.fuzz('a.ts', '--shard', '1/1', '--baseline', 'baseline.json')
  const ofTarget = 'file name line signature status calls rejected findings coverage unreached'
  expect([report, report.shard!, by.fails, by.skipped, by.fails.coverage, by.fails.findings[0]].map(keysOf)).toEqual(
    [
      'version seed shard seconds branches lines linesByFile targets',
      'index count run',
      `${ofTarget} notes`,
      `${ofTarget} reason`,
      'covered total',
      'kind check severity message location call accepted',
    ].map(words),
  )
})

function stored(...folders: string[]) {
  const user = project()
  const copy = (from: string, to: string) =>
    cpSync(join(ROOT, 'test/fixtures/stored/v1', from), user.path(to), { recursive: true })
  for (const name of ['shop.ts', 'baseline.json', 'property.js']) copy(name, name)
  for (const name of folders) copy(name, `.arbitype/${name}`)
  return user
}

const failing = ({ targets }) => targets.filter(({ findings }) => findings.length > 0).map(({ name }) => name)

test.each([
  ['nothing', [], []],
  ['failures', ['failures'], ['Till.close', 'scalars', 'holders', 'made']],
  ['a corpus', ['corpus'], ['Till.close', 'scalars', 'holders', 'made']],
])('one call a target, with %s of version 1 stored', async (_, folders, names) => {
  const { report, stderr } = await stored(...folders).fuzz('shop.ts', '--runs', '1')
  expect([failing(report), stderr]).toEqual([names, ''])
})

test('a baseline of version 1 accepts its findings', async () => {
  const { report, status } = await stored('failures').json('replay', 'shop.ts', '--baseline', 'baseline.json')
  expect([failing(report).length, status]).toEqual([4, 0])
})

test("a property's failure of version 1 is found by its predicate", async () => {
  expect((await stored('failures').node(['property.js'])).stderr).toContain('This is a saved failure')
})
