import { rmSync } from 'node:fs'
import { expect, test } from 'vitest'
import { lean } from '../support/project.js'

const CODE = `export const first = (names: string[]) => names[0].length
export const last = (names: string[]) => names[names.length - 1].length`

test('replay exits with 2 if a saved failure can not be read, and still runs the others', async () => {
  const user = lean({ 'a.ts': CODE, 'b.ts': 'export const other = (names: string[]) => names[0].length' })
  await user.fuzz('a.ts', 'b.ts', '--runs', '50')
  const [file, ...others] = user.filesIn('.arbitype/failures')
  const saved = user.read(file)
  const conflict = `<<<<<<< HEAD\n${saved}=======\n${saved}>>>>>>> theirs\n`
  for (const [text, cause, inputs] of [
    [saved.slice(0, 60), 'is damaged (it is cut short)', []],
    [conflict, 'is damaged (it has conflict markers)', ['a.ts']],
    [saved.replace('"version": 1', '"version": 2'), 'has version 2', []],
  ] as const) {
    user.write(file, text)
    const { status, stderr, by } = await user.json('replay', '--jobs', '1', ...inputs)
    expect([status, stderr.split(`${file} ${cause}`).length - 1, by.last.status]).toEqual([2, 1, 'failed'])
    expect(user.read(file)).toBe(text)
  }
  expect((await user.run('replay', 'b.ts')).status).toBe(1)

  for (const other of others) rmSync(user.path(other))
  user.write(file, '')
  const { status, stderr } = await user.run('replay')
  expect([status, stderr]).toEqual([2, expect.stringContaining(`${file} is damaged (it is cut short)`)])
  expect(stderr).not.toContain('no saved failure')
})

test('a damaged corpus is replaced with one warning, and a newer one is never overwritten', async () => {
  const user = lean({ 'a.ts': 'export const sign = (n: number) => (n > 0 ? 1 : 0)' })
  const warnings = async () => (await user.fuzz('a.ts', '--runs', '50')).stderr
  await warnings()
  const file = user.filesIn('.arbitype/corpus').find((name) => name.endsWith('.json'))!
  const saved = user.read(file)
  user.write(file, saved.slice(0, 60))
  expect(await warnings()).toContain(`${file} is damaged (it is cut short). It is replaced.`)
  expect(JSON.parse(user.read(file)).inputs).not.toEqual([])
  expect(await warnings()).toBe('')

  const newer = saved.replace('"version": 1', '"version": 2')
  user.write(file, newer)
  expect(await warnings()).toContain(`${file} has version 2`)
  expect(user.read(file)).toBe(newer)
})
