import { rmSync } from 'node:fs'
import { expect, test } from 'vitest'
import { callsOf, NO_NODE_TYPES, project } from '../support/project.js'

const CACHE = 'node_modules/.cache/arbitype'
const paths = (folder: string) =>
  JSON.stringify({ compilerOptions: { strict: true, paths: { size: [`./${folder}/size.ts`] } } })

test('a changed import, tsconfig or dependency is never served from the cache, and a damaged cache is none', async () => {
  const user = project({
    ...NO_NODE_TYPES,
    'tsconfig.json': paths('one'),
    'one/size.ts': 'export type Size = 1',
    'two/size.ts': 'export type Size = 3',
    'node_modules/dep/package.json': '{ "name": "dep", "type": "module", "main": "index.js" }',
    'node_modules/dep/index.js': 'export const none = () => null',
    'node_modules/dep/index.d.ts': 'export type Tone = "a"; export function none(): string',
    'a.ts': `import type { Size } from 'size'\nimport { none, type Tone } from 'dep'
      export const pad = (size: Size, tone: Tone) => none().repeat(size) + tone`,
  })
  const calls = async () => callsOf((await user.fuzz('a.ts', '--no-save', '--runs', '20')).by.pad)
  expect(await calls()).toEqual(['pad(1, "a")'])
  const kept = user.filesIn(CACHE)
  expect(kept.length).toBeGreaterThan(0)
  expect([await calls(), user.filesIn(CACHE)]).toEqual([['pad(1, "a")'], kept])
  user.write('one/size.ts', 'export type Size = 2')
  expect(await calls()).toEqual(['pad(2, "a")'])
  user.write('tsconfig.json', paths('two'))
  expect(await calls()).toEqual(['pad(3, "a")'])
  user.write('node_modules/dep/index.d.ts', 'export type Tone = "b"; export function none(): string')
  expect(await calls()).toEqual(['pad(3, "b")'])
  for (const file of user.filesIn(CACHE)) user.write(file, '{')
  expect(await calls()).toEqual(['pad(3, "b")'])
  user.write('node_modules/dep/index.js', 'export const none = () => "ok"')
  expect(await calls()).toEqual([])
  rmSync(user.path(CACHE), { recursive: true })
  expect(await calls()).toEqual([])
})
