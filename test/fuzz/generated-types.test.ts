import { expect, test } from 'vitest'
import { callsOf, lean, project, TSX } from '../support/project.js'

const IMPORT = "import type { Names } from '../generated/names.js'"
const TYPE = 'export type Names = string[]'

test('a type whose file is generated after a first run is not skipped from the cache', async () => {
  const user = lean({
    'generated/other.txt': '',
    'src/a.ts': `${IMPORT}\nexport const first = (names: Names) => names[0].length`,
  })
  const first = async () => (await user.fuzz('src', '--no-save', '--runs', '20')).by.first
  expect((await first()).status).toBe('skipped')
  user.write('generated/names.ts', TYPE)
  expect(callsOf(await first())).toEqual(['first([])'])
})

test('nor is it in a test', async () => {
  const user = project({
    'generated/other.txt': '',
    'src/a.ts': `${IMPORT}\nimport { forAll } from 'arbitype/test'\nforAll((names: Names) => Array.isArray(names))`,
  })
  const run = () => user.node([...TSX, 'src/a.ts'])
  expect((await run()).stderr).toContain('could not resolve')
  user.write('generated/names.ts', TYPE)
  expect(await run()).toMatchObject({ status: 0, stderr: '' })
})

test('a barrel file of barrel files gains targets that are generated outside its project', async () => {
  const user = lean({
    'generated/other.txt': '',
    'app/tsconfig.json': '{ "compilerOptions": { "lib": ["es2022"], "types": [] } }',
    'app/all.ts': "export * from '../generated/client'",
    'app/index.ts': "export * from './all'\nexport const one = () => 1",
  })
  const names = async () => Object.keys((await user.fuzzHere('app/index.ts', { save: false, runs: 20 })).by).toSorted()
  expect(await names()).toEqual(['one'])
  user.write('generated/client/index.ts', 'export const two = () => 2')
  expect(await names()).toEqual(['one', 'two'])
})

test('a barrel file gains the targets of a file that is generated after a first run', async () => {
  const user = lean({
    'generated/other.txt': '',
    'src/index.ts': "export * from '../generated/names.js'\nexport const one = () => 1",
  })
  const names = async () => Object.keys((await user.fuzzHere('src', { save: false, runs: 20 })).by)
  expect(await names()).toEqual(['one'])
  user.write('generated/names.ts', 'export const two = () => 2')
  expect(await names()).toEqual(['two', 'one'])
})
