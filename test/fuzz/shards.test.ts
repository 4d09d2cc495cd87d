import { beforeAll, expect, test } from 'vitest'
import { lean } from '../support/project.js'

const source = Array.from(
  { length: 9 },
  (_, n) => `export function f${n}(list: string[], n: number) { return n > ${n * 7} ? list[${n % 3}].length : 0 }`,
)
const user = lean({ 'src/a.ts': source.slice(0, 5).join('\n'), 'src/b.ts': source.slice(5).join('\n') })
const fuzz = (...flags: string[]) => user.fuzz('src', '--no-save', '--runs', '100', ...flags)
let whole
beforeAll(async () => void ({ report: whole } = await fuzz('--jobs', '1')))

test('the report does not depend on --jobs', async () => {
  expect((await fuzz('--jobs', '3')).report).toEqual(whole)
})

test('merged shards equal the unsharded run, and strangers and gaps are refused', async () => {
  for (const index of [1, 2, 3])
    user.write(`${index}.json`, JSON.stringify((await fuzz('--shard', `${index}/3`)).report))
  user.write('other.json', JSON.stringify((await fuzz('--shard', '3/3', '--seed', '2')).report))
  expect(await user.json('merge', '3.json', '1.json', '2.json')).toMatchObject({
    status: 1,
    report: whole,
  })
  for (const [last, message] of [
    [[], 'Missing shard 3/3'],
    [['other.json'], 'seeds differ'],
    [['2.json'], 'both shard 2/3'],
    [['package.json'], 'not a report'],
  ] as const)
    expect(await user.run('merge', '1.json', '2.json', ...last)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    })
})
